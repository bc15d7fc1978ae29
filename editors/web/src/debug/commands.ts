// Carries out the commands of lenses and code actions.

import type { Command } from "vscode-languageserver-types";
import { attempt } from "../notices";
import type { Server } from "../server";
import type { RunChoice } from "./choice";
import type { Debugger } from "./debugger";

interface Argument extends Pick<RunChoice, "entry" | "values" | "input"> {
  procedure?: string;
  step?: number;
  message?: string;
}

export interface CommandTargets {
  server: Server;
  debug: Debugger;
  showGraph: (procedure: string | undefined) => void;
}

export function execute(
  { command, arguments: args }: Command,
  { server, debug, showGraph }: CommandTargets,
): void {
  const { entry, procedure, values, input, step, message = "" } = (args?.[0] ?? {}) as Argument;
  switch (command) {
    case "janus.run":
    case "janus.debugFromEnd":
      return debug.runThrough({ entry });
    case "janus.debug":
      return debug.debug({ entry });
    case "janus.runBackward":
      return debug.runThrough({ entry, backward: true });
    case "janus.debugBackward":
      return debug.debug({ entry, backward: true });
    case "janus.debugInput":
      return debug.debugFailure({ entry, values, input }, step === undefined ? undefined : { step, message });
    case "janus.showGraph":
      return showGraph(procedure);
    default:
      server.sync();
      return attempt(server.client.request("workspace/executeCommand", { command, arguments: args }));
  }
}
