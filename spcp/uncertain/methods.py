"""The methods for uncertain demand. Both reduce it to stratified problems, for the method that was named."""

from dataclasses import replace

from spcp.methods import Method, Request, load_solver, solve_classic
from spcp.model import Outcome, Problem, Progress, Run, StopReason, evaluate
from spcp.model.evidence import Ending, Evidence, Sampling
from spcp.model.goals import Disasters, SiteChances, WorstTrip
from spcp.text import msg
from spcp.uncertain.baseline import solve_baseline
from spcp.uncertain.saa import Settings, approximate
from spcp.uncertain.solution import ProbabilisticSolution


def _sample(problem: Problem, run: Run, request: Request) -> Outcome:
    assert isinstance(problem.goal, SiteChances)
    settings = Settings(
        seed=run.seed,
        gap=run.gap,
        method=request.method,
        options=request.options,
        time_limit=run.time_limit,
        **request.sampling,
    )

    def evidence_of(found: ProbabilisticSolution) -> Evidence:
        sampling = Sampling(
            settings.seed,
            settings.sample_size,
            # If no later report comes, the work was ended from outside.
            found.status or Ending.CANCELLED,
            found.sampled_centers,
            tuple(sample.bound for sample in found.trace),
            tuple(sample.objective for sample in found.trace),
        )
        return Evidence(found.baseline_centers, sampling)

    def report(found: ProbabilisticSolution) -> None:
        sampling = msg(
            "Solving sample {number} of {most} at most",
            number=len(found.trace) + 1,
            most=settings.max_samples,
        )
        stage = msg("Trying swaps") if found.status else sampling
        run.report(found.centers, stage=stage, evidence=evidence_of(found))

    _begin(run)
    classic = replace(problem, goal=WorstTrip())
    found = approximate(classic, problem.goal.chances, settings, None, report, run.should_stop)
    stopped_by = found.stopped_by or StopReason.NO_PROOF
    return Outcome(found.centers, 0.0, stopped_by=stopped_by, evidence=evidence_of(found))


def _weigh_disasters(problem: Problem, run: Run, request: Request) -> Outcome:
    """Each disaster is a stratum that weighs its probability, so the objective is the expected worst trip."""
    assert isinstance(problem.goal, Disasters)
    footprints = problem.goal.footprints
    classic = replace(
        problem,
        goal=WorstTrip(),
        strata={hit.name: hit.sites for hit in footprints},
        weights={hit.name: hit.probability for hit in footprints},
    )
    _begin(run)
    baseline = solve_baseline(classic, problem.goal.at_risk, run.time_limit, run.should_stop)
    evidence = Evidence(baseline.centers)

    def report(progress: Progress) -> None:
        run.report(progress.centers or None, progress.bound, progress.stage, evidence)

    left = run.time_limit and max(0.0, run.time_limit - baseline.seconds)
    solution = solve_classic(classic, Run(classic, left, run.gap, run.seed, report, run.should_stop), request)
    # A search that was cut short may not have caught up with the baseline.
    best = min(solution.evaluation, evaluate(classic, baseline.centers), key=lambda plan: plan.objective)
    return Outcome(best.centers, solution.bound, solution.details, solution.stopped_by, evidence)


def _begin(run: Run) -> None:
    load_solver(run.should_stop, lambda progress: run.report(stage=progress.stage))
    run.report(stage=msg("Finding the plan that ignores the chances"))


SAMPLING = Method(
    msg("Solves samples of what may happen."), frozenset({SiteChances.kind}), _sample, delegates=True
)
WEIGHING = Method(
    msg("Solves with a stratum for each disaster."),
    frozenset({Disasters.kind}),
    _weigh_disasters,
    delegates=True,
)
