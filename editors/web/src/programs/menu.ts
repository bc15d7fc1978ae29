// The controls of the header that choose, open, save and share programs.

import type { Debugger } from "../debug/debugger";
import { html, part } from "../dom";
import type { Editor } from "../editor/editor";
import { attempt } from "../notices";
import { readProgram, saveProgram } from "./files";
import type { Library, Origin } from "./library";
import { showLink } from "./sharing";

function valueOf(origin: Origin): string {
  switch (origin.kind) {
    case "own":
      return `own/${origin.id}`;
    case "example":
      return origin.name;
    case "link":
    case "new":
      return "";
  }
}

function group(label: string, options: HTMLOptionElement[]): HTMLElement[] {
  const element = html("optgroup", "", ...options);
  element.label = label;
  return options.length > 0 ? [element] : [];
}

export function listPrograms(library: Library): void {
  const { origin, program } = library;
  const own = [...library.shelf.all()].map(
    ([id, { name }]) => new Option(name, valueOf({ kind: "own", id })),
  );
  const list = part("programs", HTMLSelectElement);
  list.replaceChildren(
    ...(valueOf(origin) === "" ? [new Option(program.name, "")] : []),
    ...group("Your programs", own),
    ...group(
      "Examples",
      EXAMPLES.map(({ name }) => new Option(name, name)),
    ),
  );
  list.value = valueOf(origin);
  part("delete").hidden = origin.kind !== "own";
  document.title = `${program.name} · Janus playground`;
}

export function connectMenu(
  module: WebAssembly.Module,
  library: Library,
  editor: Editor,
  debug: Debugger,
): void {
  const list = part("programs", HTMLSelectElement);
  const picker = part("file", HTMLInputElement);
  const open = async (file: File | undefined): Promise<void> => {
    if (file) {
      library.openFile(await readProgram(module, file));
      debug.prepare();
    }
  };
  const save = (): void => attempt(saveProgram(module, { ...library.program, text: editor.text }));

  list.addEventListener("change", () => {
    if (list.value.startsWith("own/")) {
      library.openOwn(list.value.slice("own/".length));
    } else {
      library.openExample(list.value);
    }
    debug.prepare();
  });
  picker.addEventListener("change", () =>
    attempt(open(picker.files?.[0]).finally(() => (picker.value = ""))),
  );
  part("open").addEventListener("click", () => picker.click());
  part("save").addEventListener("click", save);
  part("share").addEventListener("click", () => attempt(showLink(library.program.name, editor.text, debug)));
  part("new").addEventListener("click", () => {
    library.openNew();
    editor.view.focus();
  });
  part("delete").addEventListener("click", () => {
    library.deleteOwn();
    debug.prepare();
  });

  addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && !event.altKey && (event.key === "s" || event.key === "o")) {
      event.preventDefault();
      if (event.key === "s") {
        save();
      } else {
        picker.click();
      }
    }
  });
  // Before the editor, which would insert a dropped file into the open program as UTF-8.
  for (const type of ["dragover", "drop"] as const) {
    const takeFile = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        event.stopPropagation();
        attempt(open(type === "drop" ? event.dataTransfer.files[0] : undefined));
      }
    };
    addEventListener(type, takeFile, { capture: true });
  }
}
