import { type Document, emptyDocument, type Notice } from "../../../domain/document.js";
import { bufferContent } from "../../containers/content.js";
import { rejectionFor, sendingIdOf } from "../../formats/sdi-message.js";
import type { HttpSettings } from "../../pull/http-client.js";
import type { PullContext } from "../../pull/provider.js";
import { readInputFile } from "../../read-input-file.js";
import { fetchList, fetchSent, type Item, type List, NAME } from "./api.js";

const REJECTED = "Scartato";
const REFUSED_STATES = new Set<unknown>([REJECTED, "RifiutatoDalDestinatario"]);
/** The file has passed the exchange system's checks, so the invoice is issued, whether or not it was delivered. */
const ACCEPTED_STATES = new Set<unknown>([
  "AccettatoDalDestinatario",
  "AttestazioneTrasmissioneFattura",
  "Consegnato",
  "DecorrenzaTermini",
  "ImpossibilitaDiRecapito",
  "NonConsegnato",
]);

type NoticeStatement = Pick<Notice, "says" | "sendingId">;
type Cited = Pick<Notice, "transmission" | "number">;

/** Documents, and the marks to store with them. */
export interface ItemsRead {
  readonly documents: Document[];
  readonly marks: Map<string, string | null>;
}

/**
 * Turns the lists' items into documents with the exchange system's word on them. An update names its invoice only by the
 * provider's id, so each sent file that awaits acceptance has a mark that names its invoices.
 */
export class ItemReader {
  readonly #marks: Map<string, string>;

  constructor(
    private readonly http: HttpSettings,
    private readonly context: PullContext,
  ) {
    this.#marks = new Map(context.storedCursor ?? context.cursor);
  }

  async read(list: List, items: readonly Item[]): Promise<ItemsRead> {
    const read: ItemsRead = { documents: [], marks: new Map() };
    for (const item of items) {
      if (list === "update") await this.#readUpdate(item, read);
      else if (list === "send") await this.#readSent(item, await this.#wordOnSent(item), read);
      else read.documents.push(...(await this.#documentsIn("receive", item, wordOf("accepted", item))));
    }
    return read;
  }

  /** A state that is missing, null or unknown is no acceptance. */
  async #wordOnSent(sent: Item): Promise<NoticeStatement> {
    const state = sent.latest_state;
    if (!REFUSED_STATES.has(state)) return wordOf(ACCEPTED_STATES.has(state) ? "accepted" : "submitted", sent);
    if (state !== REJECTED) return wordOf("refused", sent);
    // Only the update has the error codes.
    const { items } = await fetchList(this.http, "update", { send_id: String(sent.id), state });
    return rejectionIn(items.find((update) => update.send_id === sent.id && update.state === state) ?? sent, sent);
  }

  async #readSent(sent: Item, word: NoticeStatement, read: ItemsRead): Promise<void> {
    const documents = await this.#documentsIn("send", sent, word);
    read.documents.push(...documents);
    const awaited = documents.flatMap(({ notice }) =>
      notice?.says === "submitted" ? { transmission: notice.transmission, number: notice.number } : [],
    );
    this.#await(sent.id, awaited, read);
  }

  async #readUpdate(update: Item, read: ItemsRead): Promise<void> {
    const { id, state, send_id } = update;
    const source = `${NAME}/update/${id}`;
    if (REFUSED_STATES.has(state)) {
      const sent = send_id ? await fetchSent(this.http, send_id) : null;
      if (sent) return this.#readSent({ ...sent, latest_state: state }, rejectionIn(update, sent), read);
      const reason = `sent invoice ${send_id} is ${state} but is no longer at Invoicetronic; cancel it if the ledger has it`;
      read.documents.push(emptyDocument(source, "held", reason));
    } else if (ACCEPTED_STATES.has(state) && send_id) {
      const awaited: Cited[] = JSON.parse(this.#marks.get(awaitedMark(send_id)) ?? "[]");
      for (const cited of awaited) {
        const reason = `not an invoice: a notice that invoice ${cited.number} of ${cited.transmission} is ${state}`;
        const notice = { ...cited, ...wordOf("accepted", update) };
        read.documents.push({ ...emptyDocument(source, "no-debt", reason), notice });
      }
    } else return;
    if (send_id) this.#await(send_id, [], read);
  }

  #await(sendId: number, invoices: readonly Cited[], read: ItemsRead): void {
    const name = awaitedMark(sendId);
    if (invoices.length > 0) this.#marks.set(name, JSON.stringify(invoices));
    else if (!this.#marks.delete(name)) return;
    read.marks.set(name, this.#marks.get(name) ?? null);
  }

  async #documentsIn(list: List, item: Item, word: NoticeStatement): Promise<Document[]> {
    const { id, file_name, payload, encoding, latest_state } = item;
    const source = `${NAME}/${list}/${id}/${file_name || `${list}-${id}`}`;
    const bytes = Buffer.from(payload ?? "", encoding === "Base64" && !payload?.includes("<") ? "base64" : "utf8");
    const file = { source, found: false, open: () => bufferContent(bytes) };
    const documents: Document[] = [];
    for await (const batch of readInputFile(file, this.context.readOptions)) {
      for (const document of batch) documents.push(withWord(document, word, latest_state));
    }
    return documents;
  }
}

function awaitedMark(sendId: number): string {
  return `awaited/${sendId}`;
}

function wordOf(says: Notice["says"], { identifier }: Item): NoticeStatement {
  return { says, sendingId: sendingIdOf(identifier) };
}

function rejectionIn(update: Item, sent: Item): NoticeStatement {
  return wordOf(rejectionFor(update.errors?.map(({ code }) => code) ?? []), update.identifier ? update : sent);
}

/** The notice names the invoice, so that it says nothing of another that was sent under the same file name. */
function withWord(document: Document, word: NoticeStatement, state: Item["latest_state"]): Document {
  const { kind, transmission, number } = document;
  if (kind === "error") return document;
  const noticed = transmission === undefined ? document : { ...document, notice: { transmission, number, ...word } };
  if (word.says === "accepted" || word.says === "submitted") return noticed;
  const { awaitsAlias: _, ...rest } = noticed;
  return { ...rest, kind: "no-debt", reason: `refused: its state at Invoicetronic is ${state}`, refused: true };
}
