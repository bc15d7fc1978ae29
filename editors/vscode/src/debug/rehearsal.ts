// Launches that the user does not see, to learn something before the real one.

import type { Connection, Host } from "../hosts/connection";
import type { AdapterMessage, Values } from "./protocol";

/** A result is only a suggestion for a prompt, so it is not worth a longer wait. */
const RESULT_TIMEOUT_MS = 2000;

/** Why the adapter would refuse this launch, if it would. Nothing is run. */
export async function refusalOf(host: Host, launch: object): Promise<string | undefined> {
  const rehearsal = new Rehearsal(host);
  try {
    const response = await rehearsal.launch(launch);
    return response.success ? undefined : response.message;
  } finally {
    rehearsal.close();
  }
}

/** The final values of some variables. None if the run gets stuck or takes long. */
export async function resultOf(host: Host, launch: object, names: string[]): Promise<Values> {
  const rehearsal = new Rehearsal(host);
  const timer = setTimeout(() => rehearsal.close(), RESULT_TIMEOUT_MS);
  try {
    if (!(await rehearsal.launch({ ...launch, startAt: "end", noDebug: false })).success) {
      return {};
    }
    await rehearsal.request("configurationDone", {});
    if ((await rehearsal.firstStop) !== "end") {
      return {};
    }
    const values: [string, string][] = [];
    for (const name of names) {
      const { success, body } = await rehearsal.request("evaluate", {
        expression: name,
        context: "clipboard",
      });
      if (success) {
        values.push([name, (body as { result: string }).result]);
      }
    }
    return Object.fromEntries(values);
  } finally {
    clearTimeout(timer);
    rehearsal.close();
  }
}

/** Once it is closed, every request fails and `firstStop` is nothing, so no caller waits for ever. */
class Rehearsal {
  /** The reason for it. */
  readonly firstStop: Promise<string | undefined>;

  private readonly adapter: Connection;
  private readonly waiting = new Map<number | undefined, (response: AdapterMessage) => void>();
  private onStop: ((reason: string | undefined) => void) | undefined;
  private sent = 0;
  private isClosed = false;

  constructor(host: Host) {
    this.firstStop = new Promise((resolve) => (this.onStop = resolve));
    this.adapter = host.start("dap", {
      onMessage: (message): void => this.receive(message as AdapterMessage),
      onExit: (): void => this.close(),
    });
  }

  async launch(launch: object): Promise<AdapterMessage> {
    await this.request("initialize", { adapterID: "janus" });
    return this.request("launch", launch);
  }

  request(command: string, parameters: object): Promise<AdapterMessage> {
    if (this.isClosed) {
      return Promise.resolve({ type: "response", success: false });
    }
    const seq = ++this.sent;
    this.adapter.send({ seq, type: "request", command, arguments: parameters });
    return new Promise((resolve) => this.waiting.set(seq, resolve));
  }

  close(): void {
    this.isClosed = true;
    this.adapter.close();
    this.onStop?.(undefined);
    for (const answer of this.waiting.values()) {
      answer({ type: "response", success: false });
    }
  }

  private receive(message: AdapterMessage): void {
    if (message.type === "response") {
      this.waiting.get(message.request_seq)?.(message);
    } else if (message.event === "stopped") {
      this.onStop?.((message.body as { reason: string }).reason);
    }
  }
}
