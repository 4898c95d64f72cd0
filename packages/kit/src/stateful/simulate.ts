import { asyncProperty } from 'fast-check';
import { failure, requireWhole } from '../failure.ts';
import type { AsyncProperty } from '../property.ts';
import { Cluster, type NodeEnvironment } from './cluster.ts';
import { chooseKinds, type Fault } from './fault-plan.ts';
import { budgetOf } from './history.ts';
import type { Machine } from './machine.ts';
import type { Methods, Specification } from './model.ts';
import type { TimedCall } from './order-search.ts';
import { Recorder, timeoutOf, type ConcurrentOptions } from './recorder.ts';
import { scenarios, type Scenario } from './scenario.ts';
import type { Request } from './steps.ts';
import { brokenInvariant, indented } from './verdicts.ts';
import { inVirtualTime } from './virtual-time.ts';
import { World } from './world.ts';

const DEFAULT_NODES = 3;
/** In time-outs. The longest delay is two, so that by then every late message has arrived. */
const DEFAULT_RECOVERY = 3;

export interface SimulateOptions<Message, Real> extends ConcurrentOptions {
  /** Starts one node: at the beginning, and after each of its crashes. */
  readonly create: (environment: NodeEnvironment<Message>) => Real | PromiseLike<Real>;
  /** The default is 3. */
  readonly nodes?: number;
  /** The default is all but `fail`, which makes calls to disks and dependencies throw. */
  readonly faults?: readonly ('delay' | 'drop' | 'duplicate' | 'partition' | 'crash' | 'fail')[];
  /** Safety, checked after every event. A node that is down is undefined. */
  readonly invariant?: (nodes: readonly (Real | undefined)[]) => boolean | void;
  /** Progress, checked once the faults have stopped and `recoveryTime` has passed. */
  readonly eventually?: (nodes: readonly Real[]) => boolean | void;
  /** The virtual milliseconds that the nodes get to recover in. The default is three times `timeout`. */
  readonly recoveryTime?: number;
  /** Set it to false for a system that promises less. Results are then not compared with the model. */
  readonly linearizable?: boolean;
}

function watchInvariant(world: World, holds: () => unknown): void {
  world.watch = () => {
    let answer: unknown;
    try {
      answer = holds();
    } catch (error) {
      throw brokenInvariant(world.trace(), error);
    }
    if (answer instanceof Promise) throw new TypeError('The invariant of a simulation must be synchronous.');
    if (answer === false) throw brokenInvariant(world.trace());
  };
}

class Simulation {
  readonly #world: World;
  readonly #cluster: Cluster;
  readonly #recorder: Recorder;
  #waiting = 0;

  constructor(world: World, cluster: Cluster, recorder: Recorder) {
    this.#world = world;
    this.#cluster = cluster;
    this.#recorder = recorder;
  }

  #call(node: number, request: Request, faults: readonly Fault[]): TimedCall | undefined {
    // While faults last, a node may refuse a call for reasons of its own, such as having no leader.
    const isExcused = !this.#world.calm;
    this.#waiting++;
    return this.#recorder.begin({
      client: `node ${node}`,
      machine: this.#cluster.machines[node] as Machine,
      request,
      faults,
      isExcused: () => isExcused,
      onEnd: () => this.#waiting--,
    });
  }

  async runFaults(steps: Scenario['steps'], timeout: number): Promise<void> {
    for (const { pause, action } of steps) {
      await this.#world.run(pause);
      if (action.kind === 'call') this.#call(action.node, action.request, action.faults);
      else this.#cluster.strike(action);
    }
    await this.#world.run(timeout, () => this.#waiting === 0);
  }

  async recover(recoveryTime: number): Promise<void> {
    this.#world.calm = true;
    this.#world.log(() => 'the faults stop');
    this.#cluster.heal();
    await this.#cluster.startAll();
    await this.#world.run(recoveryTime);
  }

  /** Calls each node in turn, and returns the first call that got no answer. */
  async findUnanswered(request: Request, timeout: number): Promise<TimedCall | undefined> {
    for (const node of this.#cluster.machines.keys()) {
      const call = this.#call(node, request, []);
      await this.#world.run(timeout, () => this.#waiting === 0);
      if (call?.outcome.status === 'unknown' && call.operation.when === undefined) return call;
    }
    return undefined;
  }
}

function requireEventually(world: World, holds: () => unknown): void {
  let thrown: unknown;
  try {
    if (holds() !== false) return;
  } catch (error) {
    thrown = error;
  }
  const headline = 'The nodes did not reach the expected state after the faults stopped';
  throw failure('NoProgress', headline, indented(world.trace()), thrown);
}

/** The property that several nodes stay safe under network faults and crashes, and work again afterwards. */
export function simulate<Calls, Real extends Methods<Calls>, Message = unknown>(
  model: Specification<unknown, Calls>,
  options: SimulateOptions<Message, Real>,
): AsyncProperty {
  const { invariant, eventually } = options;
  const nodes = requireWhole('nodes', options.nodes ?? DEFAULT_NODES, 1);
  const timeout = timeoutOf(options);
  const budget = budgetOf(options);
  const recoveryTime = requireWhole('recoveryTime', options.recoveryTime ?? DEFAULT_RECOVERY * timeout, 0);
  const kinds = chooseKinds(options.faults, ['delay', 'drop', 'duplicate', 'partition', 'crash'], ['fail']);
  return asyncProperty(
    scenarios(model, { ...options, nodes, timeout, kinds }),
    ({ steps, lags, lastCall, seed }) =>
      inVirtualTime(seed, async (clock) => {
        const world = new World(clock);
        const cluster = new Cluster(world, model, nodes, lags, (node) =>
          options.create(node as NodeEnvironment<Message>),
        );
        const recorder = new Recorder(world, model, timeout);
        const simulation = new Simulation(world, cluster, recorder);
        if (invariant !== undefined) watchInvariant(world, () => invariant(cluster.systems as Real[]));
        await cluster.startAll();
        await simulation.runFaults(steps, timeout);
        await simulation.recover(recoveryTime);
        if (eventually !== undefined) requireEventually(world, () => eventually(cluster.systems as Real[]));
        if ((await simulation.findUnanswered(lastCall, timeout)) !== undefined) {
          throw failure(
            'NoProgress',
            'A node did not answer after the faults stopped',
            indented(world.trace()),
          );
        }
        if (options.linearizable === false) recorder.requireNoSlip();
        else recorder.requireLinearizable(budget);
      }),
  ) as AsyncProperty;
}
