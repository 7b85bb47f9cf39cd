//! An editor, as far as the language server can tell.

use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value as Json, json};

use crate::support::{Folder, HTDPC};

/// A server that is silent for this long is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub folder: Folder,
    pub server: Child,
    inbox: Receiver<Message>,
    /// The diagnostics that came while it waited for something else.
    published: Vec<Json>,
    /// Numbers both requests and versions.
    clock: i32,
}

impl Client {
    /// With no live checks.
    pub fn start(folder: Folder) -> Client {
        Client::with_settings(folder, json!({ "liveChecks": false }))
    }

    pub fn with_settings(folder: Folder, settings: Json) -> Client {
        let mut command = folder.command(HTDPC);
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        thread::spawn(move || {
            let messages = std::iter::from_fn(|| Message::read(&mut output).unwrap());
            messages.into_iter().try_for_each(|message| sender.send(message))
        });
        let mut client = Client { folder, server, inbox, published: Vec::new(), clock: 0 };
        let params = json!({ "rootUri": client.uri(""), "initializationOptions": settings });
        client.request("initialize", params).unwrap();
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.folder.path("").canonicalize().unwrap();
        format!("file://{}", folder.join(name).display()).replace(' ', "%20")
    }

    pub fn notify(&mut self, method: &str, params: Json) {
        self.send(Notification { method: method.to_owned(), params }.into());
    }

    /// The result, or the error's message.
    pub fn request(&mut self, method: &str, params: Json) -> Result<Json, String> {
        self.clock += 1;
        self.send(Request { id: self.clock.into(), method: method.to_owned(), params }.into());
        loop {
            if let Message::Response(response) = self.receive() {
                assert_eq!(response.id, self.clock.into());
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    /// A request about a document. `params` has everything but its name.
    pub fn ask(&mut self, name: &str, feature: &str, mut params: Json) -> Result<Json, String> {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{feature}"), params)
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.clock += 1;
        self.published.clear();
        let (uri, version) = (self.uri(name), self.clock);
        let document =
            json!({ "uri": uri, "languageId": "racket", "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Returns the document's new version.
    pub fn change(&mut self, name: &str, change: Json) -> i32 {
        self.clock += 1;
        self.published.clear();
        let document = json!({ "uri": self.uri(name), "version": self.clock });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
        self.clock
    }

    /// The next list of diagnostics for a document, with its version.
    pub fn publication(&mut self, name: &str) -> Json {
        let uri = self.uri(name);
        loop {
            match self.published.iter().position(|it| it["uri"] == uri) {
                Some(at) => return self.published.remove(at),
                None => drop(self.receive()),
            }
        }
    }

    /// The same, as `line:column-line:column message`, counting from 0.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let show =
            |it: &Json| format!("{} {}", span(&it["range"]), it["message"].as_str().unwrap());
        list(&self.publication(name)["diagnostics"]).iter().map(show).collect()
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = self.inbox.recv_timeout(PATIENCE).expect("the server answers");
        if let Message::Notification(Notification { method, params }) = &message
            && method == "textDocument/publishDiagnostics"
        {
            self.published.push(params.clone());
        }
        message
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The end of its input ends the server, which then clears up after any run.
        drop(self.server.stdin.take());
        if thread::panicking() {
            let _ = self.server.kill();
        }
        let _ = self.server.wait();
    }
}

pub fn list(json: &Json) -> &[Json] {
    json.as_array().unwrap_or_else(|| panic!("{json} is not a list"))
}

pub fn span(range: &Json) -> String {
    let place = |end: &str| format!("{}:{}", range[end]["line"], range[end]["character"]);
    format!("{}-{}", place("start"), place("end"))
}

/// The position of the end of a text.
pub fn position_after(text: &str) -> Json {
    let column = text.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": text.matches('\n').count(), "character": column })
}

/// `text` after a list of edits that do not overlap.
pub fn edited(text: &str, edits: &Json) -> String {
    let offset = |position: &Json| {
        let mut boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        boundaries.find(|&at| position_after(&text[..at]) == *position).unwrap()
    };
    let each = list(edits)
        .iter()
        .map(|it| (offset(&it["range"]["start"])..offset(&it["range"]["end"]), it));
    let mut edits = Vec::from_iter(each);
    edits.sort_by_key(|(range, _)| range.start);
    let mut text = text.to_owned();
    for (range, edit) in edits.into_iter().rev() {
        text.replace_range(range, edit["newText"].as_str().unwrap());
    }
    text
}
