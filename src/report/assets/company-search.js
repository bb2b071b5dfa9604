// Runs in the report: finds a company and builds its statement. Users' text only ever becomes text nodes.
const MATCHES_SHOWN_MAX = 10;
const ROWS_AT_FIRST = 25;
const ROWS_PER_STEP = 1000;
const STATEMENT_HASH = "#company=";

const byId = (id) => document.getElementById(id);
const counted = (count, one, many) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
const simplified = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

let data;
let loading;

function load() {
  loading ??= (async () => {
    const bytes = Uint8Array.from(atob(byId("statements").textContent), (character) => character.charCodeAt(0));
    data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
    data.keys = data.ids.map((id, company) => simplified(`${data.names[company] ?? ""} ${id}`));
  })();
  return loading;
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function grouped(minor) {
  const digits = String(Math.abs(minor)).padStart(data.exponent + 1, "0");
  const point = digits.length - data.exponent;
  const whole = BigInt(digits.slice(0, point)).toLocaleString("en");
  return `${minor < 0 ? "-" : ""}${whole}${data.exponent > 0 ? "." : ""}${digits.slice(point)}`;
}

function nameOf(company) {
  const id = element("bdi", {}, data.ids[company]);
  return data.names[company] ? [element("bdi", {}, data.names[company]), " ", element("small", {}, id)] : [id];
}

function linkTo(company) {
  return element("a", { href: STATEMENT_HASH + encodeURIComponent(data.ids[company]) }, ...nameOf(company));
}

/** An exact id comes first, so that typing C1 and Enter opens C1 rather than C10. */
function matching(query) {
  const wanted = simplified(query);
  const words = wanted.split(/\s+/);
  const matches = [...data.keys.keys()].filter((company) => words.every((word) => data.keys[company].includes(word)));
  const closeness = (company) =>
    2 * (data.ids[company] === query) +
    [data.ids[company], data.names[company] ?? ""].some((text) => simplified(text) === wanted);
  return matches
    .map((company) => [company, closeness(company)])
    .sort((left, right) => right[1] - left[1])
    .map(([company]) => company);
}

async function search() {
  await load();
  const query = byId("query").value.trim();
  const matches = query ? matching(query) : [];
  const shown = matches.slice(0, MATCHES_SHOWN_MAX);
  const more = matches.length > shown.length ? `; the first ${shown.length} are listed` : "";
  const found =
    matches.length > 0
      ? counted(matches.length, "company matches", "companies match")
      : "No company in this proposal matches";
  byId("found").textContent = query ? `${found}${more}.` : "";
  byId("matches").replaceChildren(...shown.map((company) => element("li", {}, linkTo(company))));
}

function columnsFor(invoices, direction, others) {
  const columns = [
    ["Invoice", "", (invoice) => element("bdi", {}, data.numbers[invoice])],
    [direction, "", (invoice) => linkTo(others[invoice])],
    invoices.some((invoice) => data.dueDates[invoice]) && ["Due", "minor", (invoice) => data.dueDates[invoice] ?? ""],
    data.own && ["Settled", "number", (invoice) => data.own[invoice]],
    [`${data.own ? "Counts as" : "Settled"} (${data.currency})`, "number", (invoice) => grouped(data.amounts[invoice])],
    invoices.some((invoice) => data.remaining[invoice]) && [
      "Stays open",
      "number",
      (invoice) => grouped(data.remaining[invoice]),
    ],
  ];
  return columns.filter(Boolean);
}

/** Largest first, and a step at a time: a hub has thousands. */
function invoiceTable(invoices, direction, others) {
  if (invoices.length === 0) return [element("p", {}, "None.")];
  const columns = columnsFor(invoices, direction, others);
  const head = element(
    "tr",
    {},
    ...columns.map(([title, className]) => element("th", { className, scope: "col" }, title)),
  );
  const [body, note, more] = [
    element("tbody", {}),
    element("small", {}),
    element("button", { type: "button" }, "Show more"),
  ];
  const extend = (count) => {
    const rows = invoices
      .slice(body.rows.length, body.rows.length + count)
      .map((invoice) =>
        element("tr", {}, ...columns.map(([, className, cell]) => element("td", { className }, cell(invoice)))),
      );
    body.append(...rows);
    more.hidden = body.rows.length === invoices.length;
    note.textContent = more.hidden
      ? ""
      : ` The largest ${body.rows.length.toLocaleString("en")} of ${counted(invoices.length, "invoice", "invoices")}.`;
    return rows[0];
  };
  more.onclick = () => extend(ROWS_PER_STEP).querySelector("a").focus();
  extend(ROWS_AT_FIRST);
  return [element("div", { className: "table" }, element("table", {}, element("thead", {}, head), body)), more, note];
}

function statementOf(company) {
  const [paid, collected] = [data.debtors, data.creditors].map((side) =>
    [...side.keys()]
      .filter((invoice) => side[invoice] === company)
      .sort((left, right) => data.amounts[right] - data.amounts[left]),
  );
  const [pays, collects] = [paid, collected].map((invoices) =>
    invoices.reduce((sum, invoice) => sum + data.amounts[invoice], 0),
  );
  const money = (minor) => `${grouped(minor)} ${data.currency}`;
  const figures = Object.entries({ Collected: collects, Paid: pays, "Net position": collects - pays }).map(
    ([name, minor]) => element("div", {}, element("dt", {}, name), element("dd", {}, money(minor))),
  );
  return [
    element("h3", {}, ...nameOf(company)),
    element("p", {}, data.outcomes[company]),
    element("dl", { className: "figures" }, ...figures),
    element("h4", {}, "Invoices paid"),
    ...invoiceTable(paid, "Paid to", data.creditors),
    element("h4", {}, "Invoices collected"),
    ...invoiceTable(collected, "Collected from", data.debtors),
  ];
}

/** The address names the open statement, so links, bookmarks and the Back button all work. */
async function followAddress() {
  const statement = byId("statement");
  if (!location.hash.startsWith(STATEMENT_HASH)) return;
  await load();
  const company = data.ids.indexOf(new URLSearchParams(location.hash.slice(1)).get("company"));
  statement.replaceChildren(
    ...(company < 0 ? [element("p", {}, "That company has no part in this proposal.")] : statementOf(company)),
  );
  statement.hidden = false;
  statement.focus({ preventScroll: true });
  statement.scrollIntoView();
}

async function showMorePositions() {
  await load();
  const rows = data.positions
    .splice(0, ROWS_PER_STEP)
    .map(([company, ...cells]) =>
      element(
        "tr",
        {},
        element("td", {}, linkTo(company)),
        ...cells.map((cell) => element("td", { className: "number" }, cell)),
      ),
    );
  const body = document.querySelector("#positions tbody");
  body.append(...rows);
  rows[0]?.querySelector("a").focus();
  byId("more-positions").hidden = data.positions.length === 0;
  byId("positions-shown").textContent =
    `${body.rows.length.toLocaleString("en")} of ${counted(data.ids.length, "company", "companies")}.`;
}

function moveFocus(event) {
  const stops = [byId("query"), ...byId("matches").querySelectorAll("a")];
  const next = stops[stops.indexOf(event.target) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});

byId("more-positions")?.addEventListener("click", showMorePositions);

if (byId("search")) {
  byId("query").addEventListener("focus", load);
  byId("query").addEventListener("input", search);
  byId("search").addEventListener("keydown", moveFocus);
  byId("search").addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    byId("matches").querySelector("a")?.click();
  });
  addEventListener("hashchange", followAddress);
  // A link to the statement that is already open changes no address.
  addEventListener("click", (event) => event.target.closest("a")?.hash === location.hash && followAddress());
  followAddress();
}
