import { array, nat, type Arbitrary } from 'fast-check';
import { failure, summarize } from '../failure.ts';
import { event } from '../feedback.ts';
import { MemoryDisk, type Disk } from './disk.ts';
import { FaultDealer, InjectedFault, type Fault } from './fault-plan.ts';
import { intercept, type Asynchronous } from './intercept.ts';
import type { Specification } from './model.ts';
import { requireMethods } from './steps.ts';
import { indented, isSlip } from './verdicts.ts';
import { REAL_IO_HINT, type Life, type World } from './world.ts';

/** How long a call takes to reach a dependency, and its reply to come back, where no fault delays it. */
const LATENCY = 1;
/** Virtual time costs nothing, so this only has to exceed any sum of delays. */
export const PATIENCE = 600_000;

/** What a system on the virtual clock is given. Each call to these is a point where faults can strike. */
export interface Environment {
  readonly disk: Disk;
  /**
   * Something outside the system, such as the fake of a database. `make` is called once in a run for each
   * name, so what it returns outlives crashes and is shared by all nodes.
   */
  readonly dependency: <Dependency extends object>(
    name: string,
    make: () => Dependency,
  ) => Asynchronous<Dependency>;
}

/** For each file with unsynced changes, the percentage of them that a crash keeps. */
export function survivals(): Arbitrary<number[]> {
  return array(nat(100), { maxLength: 4 });
}

export function describeSurvival(percentages: readonly number[]): string {
  return percentages.length === 0 ? '' : ` keeping ${percentages.map((share) => `${share}%`).join(' ')}`;
}

export interface MachineOptions {
  /** How the trace refers to it. Empty where there is only one. */
  readonly label: string;
  readonly dependencies: Map<string, object>;
  readonly create: (environment: Environment, life: Life) => unknown;
}

/** Where one system runs: its disk, and its lives between crashes. */
export class Machine {
  /** Undefined while it is down or still starting. */
  system: unknown;
  life: Life = { over: true };
  /** What the next crash keeps of the disk. */
  survival: readonly number[] = [];
  readonly #disk = new MemoryDisk();
  readonly #world: World;
  readonly #model: Specification;
  readonly #options: MachineOptions;

  constructor(world: World, model: Specification, options: MachineOptions) {
    this.#world = world;
    this.#model = model;
    this.#options = options;
  }

  #log(line: string): void {
    const { label } = this.#options;
    this.#world.log(() => (label === '' ? line : `${label}: ${line}`));
  }

  /** Begins a life. A start that an injected fault makes fail counts as one more crash. */
  start(faults: readonly Fault[] = []): void {
    const world = this.#world;
    const life = { over: false };
    const { trouble } = world;
    this.life = life;
    const boot = async (): Promise<void> => {
      let system: unknown;
      try {
        system = await this.#options.create(this.#environment(life), life);
      } catch (error) {
        if (world.trouble > trouble && !isSlip(error)) return this.crash();
        const headline = `The system could not start: ${summarize(error)}`;
        return world.fail(failure('StartFailure', headline, indented(world.trace()), error));
      }
      requireMethods(this.#model, system);
      if (!life.over) this.system = system;
    };
    world.enter({ life, dealer: new FaultDealer(faults) }, 'Starting', boot);
  }

  /** Waits until it is up, starting it again as often as it crashes on the way. */
  async awaitStart(): Promise<void> {
    while (this.system === undefined) {
      if (this.life.over) this.start();
      if (!(await this.#world.run(PATIENCE, () => this.system !== undefined || this.life.over))) {
        const details = [REAL_IO_HINT, ...indented(this.#world.trace())];
        throw failure('NoProgress', 'The system never finished starting', details);
      }
    }
  }

  /** Its timers never fire, and its calls to dependencies never return. */
  crash(): void {
    this.life.over = true;
    this.system = undefined;
    event('fault', 'crash');
    this.#log(['crash', ...this.#disk.crash(this.survival)].join('; '));
  }

  #environment(life: Life): Environment {
    const { dependencies } = this.#options;
    const wrap = <Dependency extends object>(
      name: string,
      dependency: Dependency,
    ): Asynchronous<Dependency> =>
      intercept(dependency, (method, perform) => this.#call(life, `${name}.${method}`, perform));
    return {
      disk: wrap('disk', this.#disk.methods),
      dependency<Dependency extends object>(name: string, make: () => Dependency) {
        if (!dependencies.has(name)) dependencies.set(name, make());
        return wrap(name, dependencies.get(name) as Dependency);
      },
    };
  }

  #call(life: Life, name: string, perform: () => unknown): Promise<unknown> {
    const world = this.#world;
    const { dealer } = world.context;
    const fault = world.nextFault();
    const latency = (leg: Fault['effect']): number => {
      if (fault?.effect !== leg) return LATENCY;
      event('fault', leg);
      this.#log(`${leg === 'delay' ? name : `the reply of ${name}`} is delayed by ${fault.milliseconds} ms`);
      world.struck.delays++;
      return LATENCY + fault.milliseconds;
    };
    /** Says whether the call goes no further. */
    const strikes = (moment: 'before' | 'after', reject: (error: Error) => void): boolean => {
      if (fault?.effect === `crash-${moment}`) {
        this.#log(`power is lost ${moment} ${name}`);
        this.crash();
      } else if (fault?.effect === `fail-${moment}`) {
        const message = `${name} failed ${moment} taking effect`;
        event('fault', fault.effect);
        this.#log(message);
        world.struck.failures++;
        reject(new InjectedFault(message));
      } else {
        return false;
      }
      return true;
    };
    return new Promise((fulfil, reject) => {
      const reply = (settle: () => void): void => {
        world.after(latency('delay-reply'), { life, dealer }, () => {
          if (!strikes('after', reject)) settle();
        });
      };
      world.after(latency('delay'), { life, dealer }, () => {
        if (strikes('before', reject)) return;
        // The dependency's own timers must outlive a crash of its caller.
        world.context = { dealer };
        new Promise((done) => done(perform())).then(
          (value) => reply(() => fulfil(value)),
          (error: unknown) => reply(() => reject(error)),
        );
      });
    });
  }
}
