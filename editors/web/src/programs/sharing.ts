// Opening the link in the address, and making one for what the page shows.

import type { Debugger } from "../debug/debugger";
import { button, codeField, html } from "../dom";
import { attempt, tell, warn } from "../notices";
import { messageOf } from "../support";
import type { Library } from "./library";
import { type Link, readLink, writeLink } from "./link";

const LONGEST_NAME = 60;

/** Puts the program of the address into the editor. Nothing if there is none, or it cannot be read. */
export async function openLink(library: Library): Promise<Link | undefined> {
  try {
    const link = await readLink(location.hash.slice(1));
    const name = link?.name?.replace(/[\\/\p{C}]/gu, "").slice(-LONGEST_NAME) ?? "";
    // The name is that of a download, so a link cannot choose the kind of file.
    const safeName = /.\.(janus|jan?)$/.test(name) ? name : "linked.janus";
    return link && library.openLinked({ name: safeName, text: link.text }) ? link : undefined;
  } catch (error) {
    warn(`The link cannot be opened: ${messageOf(error)}.`);
    return undefined;
  }
}

export function startLinkedRun(debug: Debugger, { choice, destination }: Link): void {
  if (destination) {
    debug.visit(choice, destination);
  } else if (Object.keys(choice).length > 0) {
    debug.debug(choice);
  } else {
    debug.prepare();
  }
}

export async function showLink(name: string, text: string, debug: Debugger): Promise<void> {
  const run = debug.isStale || debug.run?.isUntouched ? undefined : debug.stoppedRun;
  const step = run?.stop?.step;
  const destination = step !== undefined && run?.edits ? { step, edits: run.edits } : undefined;
  const address = async (link: Link): Promise<string> =>
    `${location.href.split("#")[0] ?? ""}#${await writeLink(link)}`;
  const plain = await address({ name, text, choice: {} });
  const withRun = await address({ name, text, choice: debug.choice, destination });

  const field = codeField("Link", withRun);
  field.readOnly = true;
  const includesRun = html("input", "");
  includesRun.type = "checkbox";
  includesRun.checked = true;
  includesRun.addEventListener("change", () => (field.value = includesRun.checked ? withRun : plain));
  const caption = destination
    ? `Open at step ${destination.step}, with this store`
    : "Start with the same values";
  const option = html("label", "check", includesRun, caption);
  option.hidden = withRun === plain;
  const caveat = html(
    "p",
    "muted",
    "You have changed the store in a way that a link cannot hold, so it opens at the start.",
  );
  caveat.hidden = !run || run.edits !== undefined;

  const dialog = html("dialog", "dialog");
  const copyButton = button("primary", "Copy", () => attempt(copy(field).then(() => dialog.close())));
  dialog.ariaLabel = "Share";
  dialog.append(
    html("h2", "", "Share this program"),
    html("p", "muted", "The link itself holds the program. Nothing is sent to a server."),
    field,
    option,
    caveat,
    html(
      "div",
      "dialog-buttons",
      button("plain", "Close", () => dialog.close()),
      copyButton,
    ),
  );
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  copyButton.focus();
}

async function copy(field: HTMLInputElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(field.value);
  } catch (error) {
    // A page that is served without HTTPS has no clipboard.
    field.select();
    throw new Error("the link is selected; copy it with Ctrl+C", { cause: error });
  }
  tell("The link is copied.");
}
