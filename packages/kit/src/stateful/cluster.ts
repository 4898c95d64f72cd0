import { event } from '../feedback.ts';
import { FaultDealer } from './fault-plan.ts';
import { Machine, type Environment } from './machine.ts';
import type { Specification } from './model.ts';
import { Network, type Listener } from './network.ts';
import { describeAction, type Action } from './scenario.ts';
import type { Life, World } from './world.ts';

/** What one node of a simulation is given. */
export interface NodeEnvironment<Message = unknown> extends Environment {
  readonly id: number;
  /** The ids of all nodes, this one included: 0, 1, 2 and so on. */
  readonly nodes: readonly number[];
  /** Sends a copy of the message, which may be lost, late or delivered twice. */
  readonly send: (to: number, message: Message) => void;
  /** Sets the node's listener. Messages that arrive before it is set are lost. */
  readonly onMessage: (listener: (message: Message, from: number) => unknown) => void;
}

/** The machines of a simulation, the network between them, and the faults that strike either as a whole. */
export class Cluster {
  readonly machines: readonly Machine[];
  readonly #world: World;
  readonly #network: Network;

  constructor(
    world: World,
    model: Specification,
    size: number,
    lags: readonly number[],
    create: (environment: NodeEnvironment) => unknown,
  ) {
    const network = new Network(world, (from, to) => lags[from * size + to] ?? 0);
    const dependencies = new Map<string, object>();
    const nodes = Object.freeze(Array.from({ length: size }, (_, id) => id));
    this.#world = world;
    this.#network = network;
    this.machines = nodes.map((id) => {
      const createNode = (environment: Environment, life: Life): unknown => {
        const send = (to: number, message: unknown): void => {
          if (!nodes.includes(to))
            throw new RangeError(`There is no node ${to}: the ids are 0 to ${size - 1}.`);
          if (!life.over) network.send(id, to, message);
        };
        const onMessage = (listener: Listener): void => network.listen(id, life, listener);
        return create({ ...environment, id, nodes, send, onMessage });
      };
      return new Machine(world, model, { label: `node ${id}`, dependencies, create: createNode });
    });
  }

  /** By id, the system of each node that is up. */
  get systems(): unknown[] {
    return this.machines.map(({ system }) => system);
  }

  /** Starts every node that is down, and waits until all are up. */
  async startAll(): Promise<void> {
    for (const machine of this.machines) {
      // Each in an event of its own, so that its timers are known to be its own.
      this.#startLater(machine, 0);
    }
    await this.#world.run(0);
    for (const machine of this.machines) await machine.awaitStart();
  }

  #startLater(machine: Machine, milliseconds: number): void {
    const { life } = machine;
    this.#world.after(milliseconds, { dealer: new FaultDealer() }, () => {
      if (machine.life === life && life.over) machine.start();
    });
  }

  heal(): void {
    this.#network.connects = () => true;
  }

  strike(action: Exclude<Action, { kind: 'call' }>): void {
    if (action.kind === 'crash') {
      const machine = this.machines[action.node] as Machine;
      if (machine.life.over) return;
      machine.survival = action.survival;
      machine.crash();
      this.#startLater(machine, action.downtime);
    } else if (action.kind === 'weather') {
      this.#network.weather = new FaultDealer(action.faults);
    } else if (action.kind === 'heal') {
      this.#world.log(() => describeAction(action));
      this.heal();
    } else {
      const { side, oneWay } = action;
      event('fault', 'partition');
      this.#world.log(() => describeAction(action));
      this.#network.connects = (from, to) =>
        side.includes(from) === side.includes(to) || (oneWay && side.includes(to));
    }
  }
}
