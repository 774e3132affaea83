import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const onSettings = async (change: vscode.ConfigurationChangeEvent): Promise<void> => {
    if (change.affectsConfiguration("confute")) {
      await restart(files);
    }
  };
  const files = vscode.workspace.createFileSystemWatcher("**/{*.cft,*.bjy,*.caprice,*.elm,elm.json}");
  context.subscriptions.push(
    files,
    vscode.commands.registerCommand("confute.restart", () => restart(files)),
    vscode.workspace.onDidChangeConfiguration(onSettings),
  );
  await restart(files);
}

export async function deactivate(): Promise<void> {
  const running = client?.isRunning() ? client : undefined;
  client = undefined;
  await running?.dispose();
}

async function restart(files: vscode.FileSystemWatcher): Promise<void> {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("confute");
  const command = settings.get<string>("path", "confute");
  const languages = settings.get<boolean>("elm", true) ? ["confute", "elm"] : ["confute"];
  client = new LanguageClient(
    "confute",
    "Confute",
    { command, args: ["lsp", ...settings.get<string[]>("arguments", [])] },
    {
      documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ scheme, language }))),
      synchronize: { fileEvents: files },
    },
  );
  try {
    await client.start();
  } catch {
    void vscode.window.showErrorMessage("Confute did not start. Install it, or set confute.path.");
  }
}
