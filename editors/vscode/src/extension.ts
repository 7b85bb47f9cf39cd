// Starts the language server, and offers commands to run, test and step the current file.

import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGE = "racket";
const SUBCOMMANDS = ["run", "test", "step"] as const;
type Subcommand = (typeof SUBCOMMANDS)[number];

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const files = vscode.workspace.createFileSystemWatcher("**/*.{rkt,rktl,scm,ss}");
  context.subscriptions.push(
    files,
    ...SUBCOMMANDS.map((name) => vscode.commands.registerCommand(`htdpc.${name}`, () => launch(name))),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("htdpc.path")) {
        await deactivate();
        await startServer(files);
      }
    }),
  );
  await startServer(files);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}

function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("htdpc");
}

function htdpc(): string {
  return settings().get("path", "htdpc");
}

async function startServer(files: vscode.FileSystemWatcher): Promise<void> {
  client = new LanguageClient(
    "htdpc",
    { command: htdpc(), args: ["lsp"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE })),
      initializationOptions: settings,
      synchronize: { configurationSection: "htdpc", fileEvents: files },
    },
  );
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage(`Cannot start ${htdpc()}. Install it, or set htdpc.path.`);
  }
}

/** A task has a terminal, which the stepper needs, and no shell to misread a file's name. */
async function launch(subcommand: Subcommand): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== LANGUAGE || document.isUntitled) {
    void vscode.window.showErrorMessage(`Open a saved .rkt file to ${subcommand} it.`);
    return;
  }
  // The program may require other files that have been edited.
  await vscode.workspace.saveAll();
  const { dir, base } = path.parse(document.fileName);
  const task = new vscode.Task(
    { type: "process" },
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace,
    `${subcommand} ${base}`,
    "htdpc",
    new vscode.ProcessExecution(htdpc(), [subcommand, "--", base], { cwd: dir }),
  );
  task.presentationOptions = { clear: true, focus: subcommand !== "test" };
  await vscode.tasks.executeTask(task);
}
