"""Solves a network with a general MIP solver, and prints the settlement and financing found, in cents, or null.

The solver gets what setoff's presolve leaves. The MIP has a binary for each invoice and a loan for each company that
receives or has a limit; any other is charged directly. Reading, presolve and building are not counted against the time.
"""

import argparse
import csv
import json
import math
import os
import threading
from collections import Counter, defaultdict
from decimal import Decimal


def cents_of(amount):
    return int(Decimal(amount) * 100)


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def presolve(invoices, limits, budget):
    """Drops what a debtor cannot pay or a creditor cannot take, until nothing more goes."""
    while True:
        owes, is_owed = Counter(), Counter()
        for debtor, creditor, cents in invoices:
            owes[debtor] += cents
            is_owed[creditor] += cents
        kept = [
            (debtor, creditor, cents)
            for debtor, creditor, cents in invoices
            if cents <= is_owed[debtor] + min(budget, limits.get(debtor, math.inf)) and cents <= owes[creditor] + budget
        ]
        if len(kept) == len(invoices):
            return kept
        invoices = kept


class Network:
    def __init__(self, args):
        invoices = [(row["debtor"], row["creditor"], cents_of(row["amount"])) for row in rows_of(args.network)]
        self.required = math.ceil(sum(cents for _, _, cents in invoices) * Decimal(args.inclusion or 0))
        self.budget = cents_of(args.budget) if args.budget else math.inf
        self.limits = {row["company"]: cents_of(row["limit"]) for row in rows_of(args.limits)} if args.limits else {}
        invoices = presolve(invoices, self.limits, self.budget)
        self.cents = [cents for _, _, cents in invoices]
        self.outflows = defaultdict(list)
        for invoice, (debtor, creditor, cents) in enumerate(invoices):
            self.outflows[debtor].append((invoice, cents))
            self.outflows[creditor].append((invoice, -cents))
        self.deciding, self.loan_caps, self.always_borrowed = [], [], []
        for company, flows in self.outflows.items():
            owes = sum(max(0, cents) for _, cents in flows)
            limit = self.limits.get(company, math.inf)
            if limit >= owes and all(cents > 0 for _, cents in flows):
                self.always_borrowed += flows
            elif owes > 0:
                self.deciding.append(flows)
                self.loan_caps.append(min(limit, owes))

    def recount(self, selected):
        """A solver's tolerance may miss the goal by a millionth or a limit by a cent, which is let pass."""
        settlement = sum(cents for cents, chosen in zip(self.cents, selected) if chosen)
        loans = {
            company: max(0, sum(cents for invoice, cents in flows if selected[invoice]))
            for company, flows in self.outflows.items()
        }
        financing = sum(loans.values())
        meets_goal = settlement >= self.required * (1 - 1e-6) and financing <= self.budget * (1 + 1e-6)
        keeps_limits = all(loan <= self.limits.get(company, math.inf) + 1 for company, loan in loans.items())
        return {"settlement": settlement, "financing": financing} if meets_goal and keeps_limits else None


def with_highs(network, seconds, threads):
    import highspy

    count, loans = len(network.cents), len(network.deciding)
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": seconds, "threads": threads, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    financing = [0.0] * count + [1.0] * loans
    for invoice, cents in network.always_borrowed:
        financing[invoice] = cents / 100
    minus_settlement = [-cents / 100 for cents in network.cents] + [0.0] * loans
    if network.budget == math.inf:
        costs, goal, goal_max = financing, minus_settlement, -network.required / 100
    else:
        costs, goal, goal_max = minus_settlement, financing, network.budget / 100
    highs.addVars(count + loans, [0.0] * (count + loans), [1.0] * count + [cap / 100 for cap in network.loan_caps])
    highs.changeColsCost(count + loans, list(range(count + loans)), costs)
    highs.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    columns = [column for column, value in enumerate(goal) if value]
    highs.addRow(-math.inf, goal_max, len(columns), columns, [goal[column] for column in columns])
    for loan, flows in enumerate(network.deciding, start=count):
        columns = [invoice for invoice, _ in flows] + [loan]
        highs.addRow(-math.inf, 0, len(columns), columns, [cents / 100 for _, cents in flows] + [-1])
    incumbents = [None]
    highs.cbMipImprovingSolution.subscribe(lambda event: incumbents.append(list(event.data_out.mip_solution)))
    # On large networks HiGHS overruns its own time limit severalfold, so its best so far is taken when time is up.
    search = threading.Thread(target=highs.run, daemon=True)
    search.start()
    search.join(seconds + 1)
    return incumbents[-1] and [value > 0.5 for value in incumbents[-1][:count]]


def with_cp_sat(network, seconds, threads):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in network.cents]

    def total(flows):
        return cp_model.LinearExpr.weighted_sum([chosen[invoice] for invoice, _ in flows], [cents for _, cents in flows])

    loans = [model.new_int_var(0, cap, "") for cap in network.loan_caps]
    for loan, flows in zip(loans, network.deciding):
        model.add(total(flows) <= loan)
    settlement = total(list(enumerate(network.cents)))
    financing = cp_model.LinearExpr.sum(loans) + total(network.always_borrowed)
    if network.budget == math.inf:
        model.add(settlement >= network.required)
        model.minimize(financing)
    else:
        model.add(financing <= network.budget)
        model.maximize(settlement)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return [solver.boolean_value(variable) for variable in chosen]


if __name__ == "__main__":
    peers = {"highs": with_highs, "cp-sat": with_cp_sat}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", choices=peers)
    parser.add_argument("network")
    parser.add_argument("seconds", type=float)
    parser.add_argument("threads", type=int)
    for flag in ["--inclusion", "--budget", "--limits"]:
        parser.add_argument(flag, help="as for setoff solve")
    args = parser.parse_args()
    network = Network(args)
    selected = peers[args.peer](network, args.seconds, args.threads)
    print(json.dumps(network.recount(selected) if selected else None), flush=True)
    os._exit(0)
