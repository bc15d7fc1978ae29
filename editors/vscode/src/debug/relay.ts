// Passes messages between VS Code and the adapter, and changes the few that VS Code would make a nuisance of.

import * as vscode from "vscode";
import type { Connection, Host } from "../hosts/connection";
import type { AdapterMessage, LaunchArguments, SourceRange } from "./protocol";
import { reportRefusal } from "./refusal";

type Frame = { name: string } & Partial<SourceRange>;

interface Reference {
  variablesReference: number;
}

export class Relay extends vscode.Disposable implements vscode.DebugAdapter {
  private readonly sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.sent.event;

  private readonly adapter: Connection;
  /** By sequence number, the requests that await a response. */
  private readonly unanswered = new Map<number | undefined, AdapterMessage>();
  /** The references of all the scopes that VS Code has been given. */
  private readonly scopes = new Set<number>();
  private exitReason: string | undefined;
  private isDisconnecting = false;

  constructor(
    host: Host,
    private readonly session: vscode.DebugSession,
  ) {
    super(() => {
      this.adapter.close();
      this.sent.dispose();
    });
    this.adapter = host.start("dap", {
      onMessage: (message): void => this.passToEditor(message as AdapterMessage),
      onExit: (cause): void => this.endSession(`The debugger has ended (${cause}). F5 starts it again.`),
    });
  }

  handleMessage(message: AdapterMessage): void {
    if (message.type === "request") {
      this.unanswered.set(message.seq, message);
      this.isDisconnecting ||= message.command === "disconnect";
    }
    if (this.exitReason === undefined) {
      this.adapter.send(message);
    } else {
      this.failUnanswered(this.exitReason);
    }
  }

  private passToEditor(message: AdapterMessage): void {
    if (message.type === "response") {
      const request = this.unanswered.get(message.request_seq);
      this.unanswered.delete(message.request_seq);
      if (message.success) {
        this.adjustAnswer(message);
      } else {
        this.adjustFailure(message, request);
      }
    }
    this.sent.fire(message);
  }

  private adjustAnswer({ command, body }: AdapterMessage): void {
    if (command === "stackTrace") {
      fitFrames(body as { stackFrames: Frame[] });
    } else if (command === "exceptionInfo") {
      nameTheKeys(body as { description?: string });
    } else if (command === "scopes") {
      for (const { variablesReference } of (body as { scopes: Reference[] }).scopes) {
        this.scopes.add(variablesReference);
      }
    }
  }

  private adjustFailure(response: AdapterMessage, request: AdapterMessage | undefined): void {
    if (response.command === "launch" || response.command === "restart") {
      this.takeOverRefusal(response);
    } else if (
      request?.command === "variables" &&
      this.scopes.has((request.arguments as Reference).variablesReference)
    ) {
      // Between quick steps VS Code asks for a scope of the stop before, and would flash the error in red.
      response.success = true;
      response.body = { variables: [] };
    }
  }

  private takeOverRefusal(response: AdapterMessage): void {
    const { program } = this.session.configuration as unknown as LaunchArguments;
    void reportRefusal(program, response.message ?? "The program could not be started.");
    if (response.command === "launch") {
      // VS Code's own report is a dialog that offers launch.json and leads nowhere else.
      response.body = { error: { id: 1, format: "The program was not started.", showUser: false } };
    } else {
      // The old run stays. After a failure VS Code would half end its session, and Stop would do nothing.
      response.success = true;
      response.body = { isRefused: true };
    }
  }

  private endSession(reason: string): void {
    this.exitReason = reason;
    this.failUnanswered(reason);
    if (!this.isDisconnecting) {
      this.sent.fire({ type: "event", event: "output", body: { category: "important", output: reason } });
      this.sent.fire({ type: "event", event: "terminated" });
    }
  }

  private failUnanswered(reason: string): void {
    for (const [request_seq, { command }] of this.unanswered) {
      const success = command === "disconnect";
      this.sent.fire({ type: "response", request_seq, command, success, message: reason });
    }
    this.unanswered.clear();
  }
}

function fitFrames({ stackFrames }: { stackFrames: Frame[] }): void {
  for (const frame of stackFrames) {
    // VS Code selects a frame's range at each stop, so that the next key would replace the statement.
    delete frame.endLine;
    delete frame.endColumn;
    // After the arguments, this would be cut off by the side bar.
    frame.name = frame.name.replace(/^(.*) \(inverted\)$/, "(inverted) $1");
  }
}

/** The adapter's advice at a fault names a console command, since it knows no client's keys. */
function nameTheKeys(fault: { description?: string }): void {
  fault.description = fault.description?.replace(
    "Step back, or use `last-change`,",
    "Step back (Alt+F10), or go to the last change (Alt+F9),",
  );
}
