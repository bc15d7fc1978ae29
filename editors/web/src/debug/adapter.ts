// The client's end of the debug protocol, to an adapter in a worker of its own.

import type { DebugProtocol } from "@vscode/debugprotocol";
import { Channel } from "../channel";

export interface AdapterListener {
  event(name: string, body: unknown): void;
  died(reason: string): void;
}

const CLOSED = "the run has ended";

export class Adapter {
  private readonly channel: Channel;
  private readonly unanswered = new Map<number, PromiseSettlers>();
  private requests = 0;
  private isClosed = false;

  constructor(
    module: WebAssembly.Module,
    files: Map<string, string>,
    private readonly listener: AdapterListener,
  ) {
    this.channel = new Channel("adapter", module, files, {
      receive: (text) => this.receive(text),
      died: (reason): void => {
        this.close();
        listener.died(reason);
      },
    });
  }

  /** Gives the body of the response, or fails with the adapter's message. */
  ask<Body = unknown>(command: string, args: object = {}): Promise<Body> {
    if (this.isClosed) {
      return Promise.reject(new Error(CLOSED));
    }
    const seq = ++this.requests;
    this.channel.send(JSON.stringify({ seq, type: "request", command, arguments: args }));
    return new Promise((resolve, reject) => {
      this.unanswered.set(seq, { resolve: (body) => resolve(body as Body), reject });
    });
  }

  close(): void {
    this.isClosed = true;
    this.channel.close();
    for (const request of this.unanswered.values()) {
      request.reject(new Error(CLOSED));
    }
    this.unanswered.clear();
  }

  private receive(text: string): void {
    const message = JSON.parse(text) as DebugProtocol.Event | DebugProtocol.Response;
    if ("event" in message) {
      this.listener.event(message.event, message.body);
      return;
    }
    const request = this.unanswered.get(message.request_seq);
    this.unanswered.delete(message.request_seq);
    if (message.success) {
      request?.resolve(message.body);
    } else {
      request?.reject(new Error(message.message));
    }
  }
}

interface PromiseSettlers {
  resolve(body: unknown): void;
  reject(error: Error): void;
}
