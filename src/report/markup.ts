import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

/** Text that is already markup, and so is not escaped again. */
export class Markup {
  constructor(readonly text: string) {}
}

export type MarkupContent = Markup | string | number | false | null | readonly MarkupContent[];

// XML cannot hold these at all, and a direction override would garble the figures that follow it.
const UNSHOWABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function showable(text: string): string {
  return text.replace(UNSHOWABLE, "\ufffd");
}

/** A template for HTML or XML whose every value is escaped, unless it is Markup itself. */
export function markup(parts: TemplateStringsArray, ...values: MarkupContent[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + render(values[index - 1]) + part));
}

function render(content: MarkupContent): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === null) return "";
  if (typeof content === "object") return content.map(render).join("");
  return showable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

export function readAsset(name: string): string {
  // Browsers hash a script with its line ends normalised, whatever the checkout made of them.
  return readFileSync(new URL(`./assets/${name}`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
}

/** With its white space squeezed, since an export repeats it in thousands of statements. */
export function readStyle(name: string): string {
  return readAsset(name).replace(/\s+/g, " ");
}

/** A whole page. Its policy lets the browser fetch nothing, and run no script but the one given. */
export function htmlPage(title: string, style: string, body: Markup, script?: string): string {
  const scripts = script ? `; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'` : "";
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${scripts}">
<title>${title}</title>
<style>${new Markup(style)}</style>
</head>
<body>
${body}
${script ? new Markup(`<script type="module">${script}</script>`) : null}
</body>
</html>
`.text;
}
