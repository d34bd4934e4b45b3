import {
  DebugAdapterExecutable,
  type DebugConfiguration,
  type ExtensionContext,
  debug,
  window,
  workspace,
} from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["mumps", "objectscript", "objectscript-class", "objectscript-int", "objectscript-macros"];

function program(): string {
  return workspace.getConfiguration("mlite").get("path", "mlite");
}

/** With no launch.json, F5 runs the file in the editor. */
function withDefaults(configuration: DebugConfiguration): DebugConfiguration {
  if (configuration.type) {
    return configuration;
  }
  return { ...configuration, type: "mlite", request: "launch", name: "This routine", program: "${file}" };
}

export async function activate(context: ExtensionContext): Promise<void> {
  const documentSelector = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const client = new LanguageClient("mlite", { command: program(), args: ["lsp"] }, { documentSelector });
  context.subscriptions.push(
    client,
    debug.registerDebugConfigurationProvider("mlite", {
      resolveDebugConfiguration: (_, configuration) => withDefaults(configuration),
    }),
    debug.registerDebugAdapterDescriptorFactory("mlite", {
      createDebugAdapterDescriptor: (session) =>
        new DebugAdapterExecutable(program(), ["debug"], { cwd: session.workspaceFolder?.uri.fsPath }),
    }),
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(
      `Cannot start ${program()}. Install mlite, or give its path in the setting mlite.path.`,
    );
  }
}
