//! What the server says that it can do, and the feature that answers each request.

use std::rc::Rc;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::request::{self, Request};
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, DocumentOnTypeFormattingOptions,
    HoverProviderCapability, OneOf, RenameOptions, ServerCapabilities, SignatureHelpOptions,
    TextDocumentIdentifier, TextDocumentPositionParams, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::analysis::Analysis;
use super::features::{
    completion, fixes, formatting, hover, navigation, rename, signature, symbols,
};
use super::live::Live;
use super::uri;
use super::workspace::Workspace;

pub type Answer<T = Json> = Result<T, ResponseError>;

pub fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let renaming = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".to_owned(),
            more_trigger_character: None,
        }),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(renaming)),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec![" ".to_owned()]),
            ..Default::default()
        }),
        ..Default::default()
    }
}

pub fn answer(workspace: &mut Workspace, live: &Live, method: &str, params: Json) -> Answer {
    match method {
        request::GotoDefinition::METHOD => reply::<request::GotoDefinition>(params, |it| {
            let (analysis, offset) = cursor(workspace, &it.text_document_position_params)?;
            Ok(navigation::definition(&analysis, offset).map(Into::into))
        }),
        request::References::METHOD => reply::<request::References>(params, |it| {
            let (analysis, offset) = cursor(workspace, &it.text_document_position)?;
            Ok(navigation::references(workspace, &analysis, offset, it.context.include_declaration))
        }),
        request::DocumentHighlightRequest::METHOD => {
            reply::<request::DocumentHighlightRequest>(params, |it| {
                let (analysis, offset) = cursor(workspace, &it.text_document_position_params)?;
                Ok(navigation::highlights(&analysis, offset))
            })
        }
        request::PrepareRenameRequest::METHOD => {
            reply::<request::PrepareRenameRequest>(params, |it| {
                let (analysis, offset) = cursor(workspace, &it)?;
                rename::prepare(&analysis, offset).map(Some).map_err(refusal)
            })
        }
        request::Rename::METHOD => reply::<request::Rename>(params, |it| {
            let (analysis, offset) = cursor(workspace, &it.text_document_position)?;
            rename::rename(workspace, &analysis, offset, &it.new_name).map(Some).map_err(refusal)
        }),
        request::HoverRequest::METHOD => reply::<request::HoverRequest>(params, |it| {
            let (analysis, offset) = cursor(workspace, &it.text_document_position_params)?;
            Ok(hover::hover(&analysis, offset))
        }),
        request::Completion::METHOD => reply::<request::Completion>(params, |it| {
            let (analysis, offset) = cursor(workspace, &it.text_document_position)?;
            Ok(Some(completion::complete(&analysis, offset).into()))
        }),
        request::SignatureHelpRequest::METHOD => {
            reply::<request::SignatureHelpRequest>(params, |it| {
                let (analysis, offset) = cursor(workspace, &it.text_document_position_params)?;
                Ok(signature::help(&analysis, offset))
            })
        }
        request::DocumentSymbolRequest::METHOD => {
            reply::<request::DocumentSymbolRequest>(params, |it| {
                Ok(Some(symbols::symbols(document(workspace, &it.text_document)?.main()).into()))
            })
        }
        request::CodeActionRequest::METHOD => reply::<request::CodeActionRequest>(params, |it| {
            Ok(Some(fixes::quick_fixes(&*document(workspace, &it.text_document)?, it.range)))
        }),
        request::Formatting::METHOD => reply::<request::Formatting>(params, |it| {
            let analysis = document(workspace, &it.text_document)?;
            formatting::indent(analysis.main(), None).map(Some).map_err(refusal)
        }),
        request::RangeFormatting::METHOD => reply::<request::RangeFormatting>(params, |it| {
            let analysis = document(workspace, &it.text_document)?;
            formatting::indent(analysis.main(), Some(it.range)).map(Some).map_err(refusal)
        }),
        request::OnTypeFormatting::METHOD => reply::<request::OnTypeFormatting>(params, |it| {
            let TextDocumentPositionParams { text_document, position } = it.text_document_position;
            let analysis = document(workspace, &text_document)?;
            Ok(Some(formatting::indent_new_line(analysis.main(), position.line as usize)))
        }),
        request::InlayHintRequest::METHOD => reply::<request::InlayHintRequest>(params, |it| {
            let marks = live.marks(&uri::to_path(&it.text_document.uri)).iter().cloned();
            let shown = it.range.start..=it.range.end;
            Ok(Some(marks.filter(|mark| shown.contains(&mark.position)).collect()))
        }),
        _ => Err(failure(ErrorCode::MethodNotFound, format!("htdpc does not offer {method}"))),
    }
}

pub fn parse<T: DeserializeOwned>(params: Json) -> Answer<T> {
    serde_json::from_value(params).map_err(|it| failure(ErrorCode::InvalidParams, it.to_string()))
}

pub fn failure(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn refusal(reason: String) -> ResponseError {
    failure(ErrorCode::RequestFailed, reason)
}

fn reply<R: Request>(params: Json, work: impl FnOnce(R::Params) -> Answer<R::Result>) -> Answer {
    serde_json::to_value(work(parse(params)?)?)
        .map_err(|error| failure(ErrorCode::InternalError, error.to_string()))
}

fn document(workspace: &mut Workspace, named: &TextDocumentIdentifier) -> Answer<Rc<Analysis>> {
    let path = uri::to_path(&named.uri);
    if workspace.version(&path).is_none() && !path.is_file() {
        let complaint = format!("{} is neither open nor a file", named.uri.as_str());
        return Err(failure(ErrorCode::InvalidParams, complaint));
    }
    Ok(workspace.analysis(&path))
}

fn cursor(
    workspace: &mut Workspace,
    place: &TextDocumentPositionParams,
) -> Answer<(Rc<Analysis>, usize)> {
    let analysis = document(workspace, &place.text_document)?;
    let offset = analysis.main().text.offset(place.position);
    Ok((analysis, offset))
}
