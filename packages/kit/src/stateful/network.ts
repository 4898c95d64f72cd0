import { stringify } from 'fast-check';
import { event } from '../feedback.ts';
import { FaultDealer, type Fault } from './fault-plan.ts';
import { copy } from './plain-data.ts';
import type { Life, World } from './world.ts';

/** How long a message takes where no fault delays it. */
const LATENCY = 1;

export type Listener = (message: unknown, from: number) => unknown;

/** Carries messages between numbered nodes. Without faults it delivers each once, in order. */
export class Network {
  /** Whether a message that arrives now gets through. */
  connects: (from: number, to: number) => boolean = () => true;
  /** Strikes messages whatever caused them, so that heartbeats and elections meet faults too. */
  weather = new FaultDealer();
  readonly #listeners = new Map<number, { life: Life; listener: Listener }>();
  readonly #world: World;
  readonly #lag: (from: number, to: number) => number;

  constructor(world: World, lag: (from: number, to: number) => number) {
    this.#world = world;
    this.#lag = lag;
  }

  listen(node: number, life: Life, listener: Listener): void {
    this.#listeners.set(node, { life, listener });
  }

  send(from: number, to: number, original: unknown): void {
    const world = this.#world;
    const message = copy(original);
    const { dealer } = world.context;
    const deliverAfter = (milliseconds: number): void => {
      world.after(this.#lag(from, to) + milliseconds, { dealer }, () => {
        const receiver = this.#listeners.get(to);
        if (receiver === undefined || !this.connects(from, to)) return;
        world.enter({ life: receiver.life, dealer }, 'Receiving a message', () =>
          receiver.listener(copy(message), from),
        );
      });
    };
    const report = (fault: Fault, what: string): void => {
      event('fault', fault.effect === 'delay-reply' ? 'delay' : fault.effect);
      world.log(() => `node ${from} to node ${to}: ${stringify(message)} is ${what}`);
    };
    const ambient = world.calm ? undefined : this.weather.next();
    const fault = world.nextFault() ?? ambient;
    switch (fault?.effect) {
      case 'drop':
        return report(fault, 'dropped');
      case 'delay':
      case 'delay-reply':
        report(fault, `delayed by ${fault.milliseconds} ms`);
        return deliverAfter(LATENCY + fault.milliseconds);
      case 'duplicate':
        report(fault, `delivered again ${fault.milliseconds} ms later`);
        deliverAfter(LATENCY);
        return deliverAfter(LATENCY + fault.milliseconds);
      default:
        return deliverAfter(LATENCY);
    }
  }
}
