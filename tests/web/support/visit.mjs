// A test that visits the page, in a new profile of one browser.

import { after, test } from "node:test";
import { LAPTOP, Site } from "./page.mjs";

const site = await Site.start();
after(() => site.close());

export function visit(name, body, options = LAPTOP) {
  test(name, () => site.withVisitor(options, body));
}
