// The one line in which the page tells what has happened.

import { button, html, iconButton, part, withCode } from "./dom";
import { asSentence, messageOf } from "./support";

const NEWS_MILLISECONDS = 8000;

export interface Offer {
  title: string;
  act(): void;
}

/** It goes away by itself. */
export function tell(message: string): void {
  const notice = show("notice", message);
  setTimeout(() => notice.remove(), NEWS_MILLISECONDS);
}

/** It stays until it is dismissed or replaced. */
export function warn(message: string, offer?: Offer): void {
  show("notice notice-warning", message, offer);
}

/** For work that the user has asked for and that nothing awaits. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => tell(asSentence(messageOf(error))));
}

function show(className: string, message: string, offer?: Offer): HTMLElement {
  const notice = html("div", className, html("span", "", ...withCode(message)));
  if (offer) {
    const accept = (): void => {
      notice.remove();
      offer.act();
    };
    notice.append(button("plain", offer.title, accept));
  }
  notice.append(iconButton("close", "Dismiss", () => notice.remove()));
  // News does not push a warning out.
  for (const older of [...part("notices").children]) {
    if (older.className === className) {
      older.remove();
    }
  }
  part("notices").append(notice);
  return notice;
}
