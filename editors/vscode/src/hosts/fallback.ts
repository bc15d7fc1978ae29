// A session that moves to another host if the first dies before it has said anything.

import { messageOf } from "../errors";
import type { Connection, Host, Listener, Role } from "./connection";

/** `findSpare` is told why the first host failed. The listener notices nothing unless there is no spare. */
export function withFallback(first: Host, findSpare: (cause: string) => Promise<Host | undefined>): Host {
  return { start: (role, listener) => new FallingBack(first, findSpare, role, listener) };
}

class FallingBack implements Connection {
  private current: Connection | undefined;
  /** All that has been sent, for as long as a spare may need to hear it. */
  private unanswered: object[] | undefined = [];
  private isClosed = false;

  constructor(
    first: Host,
    private readonly findSpare: (cause: string) => Promise<Host | undefined>,
    private readonly role: Role,
    private readonly listener: Listener,
  ) {
    try {
      this.current = first.start(role, {
        onMessage: (message): void => {
          this.unanswered = undefined;
          listener.onMessage(message);
        },
        onLog: (text) => listener.onLog?.(text),
        onExit: (cause): void => {
          if (this.unanswered) {
            void this.moveToSpare(cause);
          } else {
            listener.onExit(cause);
          }
        },
      });
    } catch (error) {
      // Node reports some failures to start a process by throwing, and others by an event.
      void this.moveToSpare(messageOf(error));
    }
  }

  send(message: object): void {
    this.unanswered?.push(message);
    this.current?.send(message);
  }

  close(): void {
    this.isClosed = true;
    this.current?.close();
  }

  private async moveToSpare(cause: string): Promise<void> {
    this.current = undefined;
    const spare = await this.findSpare(cause);
    if (this.isClosed) {
      return;
    }
    if (!spare) {
      this.listener.onExit(cause);
      return;
    }
    this.current = spare.start(this.role, this.listener);
    for (const message of this.unanswered ?? []) {
      this.current.send(message);
    }
    this.unanswered = undefined;
  }
}
