"""solve_mip.py highs|cp-sat NETWORK.csv INCLUSION SECONDS THREADS: prints the least financing found, in cents.

The MIP has a binary for each invoice and a loan for each company that both pays and receives; a company that only
pays is charged directly. Reading the file and building the model are not counted against the time.
"""

import csv
import json
import math
import os
import sys
import threading
from collections import defaultdict
from decimal import Decimal


class Network:
    def __init__(self, path, inclusion):
        with open(path, newline="") as file:
            rows = list(csv.DictReader(file))
        self.cents = [int(Decimal(row["amount"]) * 100) for row in rows]
        self.required = math.ceil(sum(self.cents) * Decimal(inclusion))
        self.outflows = defaultdict(list)
        for invoice, row in enumerate(rows):
            self.outflows[row["debtor"]].append((invoice, self.cents[invoice]))
            self.outflows[row["creditor"]].append((invoice, -self.cents[invoice]))
        payers = [flows for flows in self.outflows.values() if any(cents > 0 for _, cents in flows)]
        self.deciding = [flows for flows in payers if any(cents < 0 for _, cents in flows)]
        self.always_borrowed = [flow for flows in payers if all(cents > 0 for _, cents in flows) for flow in flows]

    def financing(self, selected):
        """Recounted exactly. A solver's tolerance may leave it short of the goal by a millionth, which is let pass."""
        if sum(cents for cents, chosen in zip(self.cents, selected) if chosen) < self.required * (1 - 1e-6):
            return None
        shortfalls = (sum(cents for invoice, cents in flows if selected[invoice]) for flows in self.outflows.values())
        return sum(max(0, shortfall) for shortfall in shortfalls)


def with_highs(network, seconds, threads):
    import highspy

    count, loans = len(network.cents), len(network.deciding)
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": seconds, "threads": threads, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    costs = [0.0] * count + [1.0] * loans
    for invoice, cents in network.always_borrowed:
        costs[invoice] = cents / 100
    highs.addVars(count + loans, [0.0] * (count + loans), [1.0] * count + [math.inf] * loans)
    highs.changeColsCost(count + loans, list(range(count + loans)), costs)
    highs.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kInteger] * count)
    highs.addRow(network.required / 100, math.inf, count, list(range(count)), [cents / 100 for cents in network.cents])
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

    loans = [model.new_int_var(0, sum(max(0, cents) for _, cents in flows), "") for flows in network.deciding]
    for loan, flows in zip(loans, network.deciding):
        model.add(total(flows) <= loan)
    model.add(total(list(enumerate(network.cents))) >= network.required)
    model.minimize(cp_model.LinearExpr.sum(loans) + total(network.always_borrowed))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return [solver.boolean_value(variable) for variable in chosen]


if __name__ == "__main__":
    peer, path, inclusion, seconds, threads = sys.argv[1:]
    network = Network(path, inclusion)
    selected = {"highs": with_highs, "cp-sat": with_cp_sat}[peer](network, float(seconds), int(threads))
    print(json.dumps({"financing": network.financing(selected) if selected else None}), flush=True)
    os._exit(0)
