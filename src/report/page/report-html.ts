import type { Report } from "../../domain/report.js";
import { section } from "../blocks.js";
import { htmlPage, markup, readAsset, readStyle } from "../markup.js";
import { borrowersSection } from "./borrowers-section.js";
import { centreSection } from "./centre-section.js";
import { companiesSection } from "./companies-section.js";
import { decision } from "./decision.js";
import { flowsSection } from "./flows-section.js";
import { frontierSection } from "./frontier-section.js";
import { leftOutSection } from "./left-out-section.js";
import { positionsSection } from "./positions-section.js";
import { runsSection } from "./runs-section.js";
import { stagesSection } from "./stages-section.js";

// A section that has nothing to show gives null, and is left out.
const SECTIONS = [
  { id: "positions", title: "Net positions", render: positionsSection },
  { id: "centre", title: "The centre's position", render: centreSection },
  { id: "left-out", title: "Left out of the run", render: leftOutSection },
  { id: "borrowers", title: "Largest borrowers", render: borrowersSection },
  { id: "flows", title: "Largest flows", render: flowsSection },
  { id: "frontier", title: "The frontier", render: frontierSection },
  { id: "stages", title: "What each stage added", render: stagesSection },
  { id: "runs", title: "Past runs", render: runsSection },
  { id: "companies", title: "Company statements", render: companiesSection },
];

/** The operator's page, as one file that fetches nothing. */
export function reportHtml(report: Report): string {
  const { id, currency, strategy, seed, seconds, netting } = report.proposal;
  const search = `Found by strategy ${strategy} with seed ${seed} in ${seconds.toFixed(1)} s`;
  const sections = SECTIONS.map((entry) => ({ ...entry, content: entry.render(report) })).filter(
    ({ content }) => content,
  );
  const body = markup`${decision(report)}
<nav aria-label="Sections">${sections.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`)}</nav>
<main>
${sections.map(({ id, title, content }) => section(id, title, content))}
</main>
<footer>${netting ? "Every eligible invoice is netted" : search}; <code>setoff proposals verify ${id}</code>
rechecks it. This page holds every company's dealings: send a company its own statement instead.</footer>`;
  const style = readStyle("page.css") + readStyle("report.css");
  const script = readAsset("company-search.js");
  return htmlPage(`Clearing report, proposal ${id} (${currency})`, style, body, script);
}
