// What an undo or a reversal must do to the model, and when it must be refused, as
// docs/guides/funder/corrections.md has it.
import assert from "node:assert/strict";

const RECENT = 4;

/**
 * Each batch is noted with `takeBack` for the model and `isBlocked`. While it `isUnclear`, the manual leaves the
 * outcome open, and no undo is tried. `touches` names the invoices for which it stands in an earlier batch's way.
 */
export class Corrections {
  #batches = [];
  #clock = 0;

  constructor(simulation) {
    this.simulation = simulation;
    this.model = simulation.model;
  }

  noteDecision(proposal) {
    proposal.decidedAt = ++this.#clock;
  }

  noteInvoices(id, fresh, repeated) {
    const numbers = fresh.map(({ number }) => number);
    this.#note(id, "invoices", {
      touches: repeated.map(({ number }) => number),
      isBlocked: (batch) => this.#restsOn(batch, numbers),
      isUnclear: (batch) => this.#after(batch).some(({ changes }) => numbers.includes(changes)),
      takeBack: () => numbers.map((number) => this.model.invoices.delete(number)),
    });
  }

  /** `field` is `paid` or `credited`. */
  noteReductions(id, field, rows) {
    this.#note(id, field === "paid" ? "payments" : "a credit note", {
      touches: rows.map(({ invoice }) => invoice),
      takeBack: () => {
        for (const { invoice, amount } of rows) this.model.invoices.get(invoice)[field] -= amount;
      },
    });
  }

  /** Call it before the model's invoice changes. `kind` is `release`, `refusal` or `successor`. */
  noteVersion(id, kind, invoice) {
    const { number, file, amount, isOut } = invoice;
    this.#note(id, `a ${kind}`, {
      changes: number,
      isBlocked: (batch) => this.#restsOn(batch, [number]),
      isUnclear: (batch) =>
        invoice.wasMarked ||
        this.#after(batch).some(
          ({ changes, touches }) => changes === number || (kind === "release" && touches.includes(number)),
        ),
      takeBack: () => Object.assign(invoice, { file, amount, isOut }),
    });
  }

  /** Call it before the model's limits change. */
  noteLimits(id, limits) {
    this.#note(id, "limits", this.#settingOf(limits));
  }

  /** `taken` has the limits that the company is about to take from its alias. */
  noteAlias(id, alias, taken) {
    const limits = this.#settingOf(taken);
    const names = ({ debtor, creditor }) => debtor === alias || creditor === alias;
    const moved = () => [...this.model.invoices.values()].filter(names).map(({ number }) => number);
    this.#note(id, "an alias", {
      isBlocked: (batch) => limits.isBlocked() || this.#isSpokenFor(batch, moved()),
      // Nothing says which of the two ids' loans in one proposal is repaid first.
      isUnclear: (batch) =>
        this.#after(batch).some(({ shares }) => shares?.some(({ loan }) => this.#isTied(loan, alias))),
      takeBack: () => {
        limits.takeBack();
        this.model.aliases.delete(alias);
      },
    });
  }

  noteRepayments(id, shares) {
    const takeBack = () => {
      for (const { loan, share } of shares) loan.repaid -= share;
    };
    this.#note(id, "repayments", { shares, takeBack });
  }

  /** Tries a batch of a kind picked by chance: mostly a recent one, and at times one of long ago. */
  async undoOne() {
    const { operator, trade } = this.simulation;
    const clear = this.#batches.filter((batch) => !batch.isUnclear(batch));
    const kind = trade.pick([...new Set(clear.map((batch) => batch.kind))]);
    const ofKind = clear.filter((batch) => batch.kind === kind);
    const batch = trade.pick(ofKind.slice(trade.pick([-1, -RECENT, 0])));
    const what = `the undo of ${kind} in batch ${batch.id}`;
    if (batch.isBlocked(batch)) {
      await assert.rejects(operator.undo(batch.id), { code: "undo_blocked" }, `${what} is refused`);
      return this.simulation.count(`undo of ${kind}, refused`);
    }
    assert.equal((await operator.undo(batch.id)).repeated, false, what);
    if (trade.next() < 0.2) assert.equal((await operator.undo(batch.id)).repeated, true, what);
    batch.takeBack();
    this.#batches = this.#batches.filter((other) => other !== batch);
    this.simulation.count(`undo of ${kind}`);
  }

  async reverseOne() {
    const { operator, trade } = this.simulation;
    const confirmed = this.model.withStatus("confirmed");
    const proposal = trade.pick(confirmed.slice(-RECENT));
    if (!proposal) return;
    const isRepaid = this.model.loans.some((loan) => loan.proposal === proposal && loan.repaid > 0);
    if (isRepaid || this.#isSpokenFor({ at: proposal.decidedAt }, [...proposal.lines.keys()], confirmed)) {
      await assert.rejects(operator.reverse(proposal.id), { code: "reversal_blocked" }, `reversal of ${proposal.id}`);
      return this.simulation.count("reversals refused");
    }
    await operator.reverse(proposal.id);
    this.model.decide(proposal, "reversed");
    this.simulation.count("reversals");
  }

  /** An import of no rows makes no batch. */
  #note(id, kind, rules) {
    const never = () => false;
    if (id)
      this.#batches.push({ id, kind, at: ++this.#clock, touches: [], isBlocked: never, isUnclear: never, ...rules });
  }

  #settingOf(values) {
    const { limits } = this.model;
    const before = [...values.keys()].map((account) => [account, limits.get(account)]);
    return {
      isBlocked: () => [...values].some(([account, limit]) => limits.get(account) !== limit),
      takeBack: () => {
        for (const [account, limit] of before) {
          if (limit === undefined) limits.delete(account);
          else limits.set(account, limit);
        }
      },
    };
  }

  #after(batch) {
    return this.#batches.filter(({ at }) => at > batch.at);
  }

  #restsOn(batch, numbers) {
    const isTouched = this.#after(batch).some(({ touches }) => touches.some((number) => numbers.includes(number)));
    return isTouched || this.#isSpokenFor(batch, numbers);
  }

  #isSpokenFor({ at }, numbers, proposals = this.model.withStatus("published", "confirmed")) {
    return proposals.some(({ decidedAt, lines }) => decidedAt > at && numbers.some((number) => lines.has(number)));
  }

  #isTied(loan, alias) {
    const { model } = this;
    const isSibling = (other) =>
      other.proposal === loan.proposal && model.accountOf(other.account) === model.accountOf(loan.account);
    const siblings = model.loans.filter(isSibling);
    return siblings.length > 1 && siblings.some(({ account }) => account.startsWith(alias));
  }
}
