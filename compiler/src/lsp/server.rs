//! The event loop, and the life of a connection.

use std::io::{self, BufRead, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    Diagnostic, DidChangeConfigurationParams, DidChangeTextDocumentParams,
    DidChangeWatchedFilesParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LogMessageParams, MessageType, PublishDiagnosticsParams, Uri,
};
use serde_json::{Value as Json, json};

use super::features::errors;
use super::live::{Finished, Live};
use super::protocol::{self, Answer, failure, parse};
use super::workspace::Workspace;
use super::{ServerOptions, uri};

/// How a connection ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked the server to shut down first.
    Orderly,
    Abrupt,
}

enum Event {
    Received(Message),
    Garbled(io::Error),
    Checked(Finished),
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    workspace: Workspace,
    live: Live,
    /// Whether the editor can be told to ask for the checks' marks again.
    refreshes_marks: bool,
    requests_sent: i32,
    outbox: Vec<Message>,
}

pub fn serve(
    options: ServerOptions,
    input: impl BufRead + Send + 'static,
    mut output: &mut dyn Write,
) -> io::Result<Ending> {
    let (sender, events) = mpsc::channel();
    let results = sender.clone();
    thread::Builder::new().spawn(move || listen(input, &sender))?;
    let deliver = move |finished| drop(results.send(Event::Checked(finished)));
    let mut server = Server::new(options.clone(), Live::new(&options, deliver));
    loop {
        // What is waiting comes first, since it may well be another edit.
        let event = match events.recv_timeout(server.time_to_spare()) {
            Ok(Event::Received(Message::Notification(it)))
                if it.method == notification::Exit::METHOD =>
            {
                break;
            }
            Ok(Event::Closed) | Err(RecvTimeoutError::Disconnected) => break,
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
        };
        survive(|| match event {
            Some(event) => server.handle(event),
            None => server.catch_up(),
        });
        server.outbox.drain(..).try_for_each(|message| message.write(&mut output))?;
    }
    Ok(if server.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt })
}

fn listen(mut input: impl BufRead, events: &Sender<Event>) {
    loop {
        let event = match Message::read(&mut input) {
            Ok(Some(message)) => Event::Received(message),
            Err(error) if error.kind() == io::ErrorKind::InvalidData => Event::Garbled(error),
            Ok(None) | Err(_) => return drop(events.send(Event::Closed)),
        };
        if events.send(event).is_err() {
            return;
        }
    }
}

/// An analysis is kept only once it is whole, so a panic leaves nothing half done.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

impl Server {
    fn new(options: ServerOptions, live: Live) -> Server {
        Server {
            phase: Phase::Starting,
            workspace: Workspace::new(options.load),
            live,
            refreshes_marks: false,
            requests_sent: 0,
            outbox: Vec::new(),
        }
    }

    fn time_to_spare(&self) -> Duration {
        match self.live.next_due() {
            _ if self.workspace.stale().next().is_some() => Duration::ZERO,
            Some(due) => due.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        }
    }

    /// Does one piece of the work that waits for a lull.
    fn catch_up(&mut self) {
        let Some(path) = self.workspace.take_stale() else {
            if let Err(error) = self.live.start_due(&mut self.workspace) {
                self.log(format!("cannot run the checks: {error}"));
            }
            return;
        };
        self.publish(&path, Vec::new());
        let analysis = self.workspace.analysis(&path);
        if analysis.error_count() == 0 && !analysis.main().is_wxme {
            self.live.schedule(path);
        }
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Received(Message::Request(Request { id, method, params })) => {
                let bug = || Err(failure(ErrorCode::InternalError, "this is a bug in htdpc"));
                let response_result = survive(|| self.answer(&method, params)).unwrap_or_else(bug);
                self.outbox.push(Response { id, response_result }.into());
            }
            Event::Received(Message::Notification(Notification { method, params })) => {
                if self.phase == Phase::Serving
                    && let Err(error) = self.heed(&method, params)
                {
                    self.log(format!("{method}: {}", error.message));
                }
                self.workspace.stale().for_each(|path| self.live.cancel(path));
            }
            Event::Received(Message::Response(_)) | Event::Closed => {}
            Event::Garbled(error) => self.log(error.to_string()),
            Event::Checked(finished) => match self.live.conclude(finished, &mut self.workspace) {
                Some((path, Ok(findings))) => {
                    self.publish(&path, findings);
                    self.refresh_marks();
                }
                Some((_, Err(error))) => self.log(format!("cannot run the checks: {error}")),
                None => {}
            },
        }
    }

    fn answer(&mut self, method: &str, params: Json) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, request::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => {
                Err(failure(ErrorCode::ServerNotInitialized, "initialize first"))
            }
            (Phase::Serving, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                self.workspace = Workspace::default();
                self.live.cancel_all();
                Ok(Json::Null)
            }
            (Phase::Serving, _) => {
                protocol::answer(&mut self.workspace, &self.live, method, params)
            }
            (Phase::ShutDown, _) => {
                Err(failure(ErrorCode::InvalidRequest, "the server has shut down"))
            }
        }
    }

    /// Editors differ so much in what they send here that only what is needed is read.
    fn initialize(&mut self, params: &Json) -> Json {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let roots = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let roots = roots.filter_map(|root| root.as_str()?.parse().ok());
        self.workspace.roots = roots.map(|root: Uri| uri::to_path(&root)).collect();
        self.refreshes_marks =
            params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true;
        self.live.configure(&params["initializationOptions"]);
        self.phase = Phase::Serving;
        json!({
            "capabilities": protocol::capabilities(),
            "serverInfo": { "name": "htdpc", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn heed(&mut self, method: &str, params: Json) -> Answer<()> {
        match method {
            notification::DidOpenTextDocument::METHOD => {
                let opened = parse::<DidOpenTextDocumentParams>(params)?.text_document;
                self.workspace.open(opened.uri, opened.version, opened.text);
            }
            notification::DidChangeTextDocument::METHOD => {
                let DidChangeTextDocumentParams { text_document, content_changes } = parse(params)?;
                let path = uri::to_path(&text_document.uri);
                self.workspace.edit(&path, text_document.version, content_changes);
            }
            notification::DidCloseTextDocument::METHOD => {
                let uri = parse::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                let path = uri::to_path(&uri);
                self.workspace.close(&path);
                self.live.cancel(&path);
                self.send_diagnostics(PublishDiagnosticsParams::new(uri, Vec::new(), None));
            }
            // Not every editor watches files, so this is the moment to read them all again.
            notification::DidSaveTextDocument::METHOD => self.workspace.touch_all(),
            notification::DidChangeWatchedFiles::METHOD => {
                for change in parse::<DidChangeWatchedFilesParams>(params)?.changes {
                    self.workspace.touch(&uri::to_path(&change.uri));
                }
            }
            notification::DidChangeConfiguration::METHOD => {
                self.live.configure(&parse::<DidChangeConfigurationParams>(params)?.settings);
                self.workspace.touch_all();
                self.refresh_marks();
            }
            _ => {}
        }
        Ok(())
    }

    /// Sends a document's errors, with what its checks found.
    fn publish(&mut self, path: &Path, findings: Vec<Diagnostic>) {
        let analysis = self.workspace.analysis(path);
        let (uri, version) = (analysis.main().uri.clone(), self.workspace.version(path));
        let diagnostics = [errors::diagnostics(&analysis), findings].concat();
        self.send_diagnostics(PublishDiagnosticsParams::new(uri, diagnostics, version));
    }

    fn send_diagnostics(&mut self, params: PublishDiagnosticsParams) {
        let method = notification::PublishDiagnostics::METHOD.to_owned();
        self.outbox.push(Notification::new(method, params).into());
    }

    fn refresh_marks(&mut self) {
        if self.refreshes_marks {
            self.requests_sent += 1;
            let method = request::InlayHintRefreshRequest::METHOD.to_owned();
            self.outbox.push(Request::new(self.requests_sent.into(), method, ()).into());
        }
    }

    fn log(&mut self, message: String) {
        let params = LogMessageParams { typ: MessageType::ERROR, message };
        self.outbox.push(Notification::new(notification::LogMessage::METHOD.into(), params).into());
    }
}
