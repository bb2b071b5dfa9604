import type { Report } from "../../domain/report.js";
import { section } from "../blocks.js";
import { htmlPage, markup, readAsset, readStyle } from "../markup.js";
import { borrowersSection } from "./borrowers-section.js";
import { companiesSection } from "./companies-section.js";
import { decision } from "./decision.js";
import { flowsSection } from "./flows-section.js";
import { frontierSection } from "./frontier-section.js";
import { runsSection } from "./runs-section.js";
import { stagesSection } from "./stages-section.js";

// A section that has nothing to show gives null, and is left out.
const SECTIONS = [
  { id: "frontier", title: "The frontier", render: frontierSection },
  { id: "stages", title: "What each stage added", render: stagesSection },
  { id: "borrowers", title: "Largest borrowers", render: borrowersSection },
  { id: "flows", title: "Largest flows", render: flowsSection },
  { id: "runs", title: "Past runs", render: runsSection },
  { id: "companies", title: "Company statements", render: companiesSection },
];

/** The funder's page, as one file that fetches nothing. */
export function reportHtml(report: Report): string {
  const { id, currency, strategy, seed, seconds } = report.proposal;
  const sections = SECTIONS.map((entry) => ({ ...entry, content: entry.render(report) })).filter(
    ({ content }) => content,
  );
  const body = markup`${decision(report)}
<nav aria-label="Sections">${sections.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`)}</nav>
<main>
${sections.map(({ id, title, content }) => section(id, title, content))}
</main>
<footer>Found by strategy ${strategy} with seed ${seed} in ${seconds.toFixed(1)} s; <code>setoff proposals verify ${id}</code>
rechecks it. This page holds every company's dealings: send a company its own statement instead.</footer>`;
  const style = readStyle("page.css") + readStyle("report.css");
  const script = readAsset("company-search.js");
  return htmlPage(`Clearing report, proposal ${id} (${currency})`, style, body, script);
}
