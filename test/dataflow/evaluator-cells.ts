// Write-once cells and coroutines, for the sequential evaluator.

export class Cell {
  full = false;
  value;
  readers = [];
  takers = [];

  fill(value) {
    if (this.full) throw new Error('second write');
    if (this.takers.length > 0) return this.takers.shift().fill(value);
    this.full = true;
    this.value = value;
    for (const resume of this.readers.splice(0)) resume();
  }

  take() {
    const taken = new Cell();
    if (this.full) taken.fill(this.value);
    else this.takers.push(taken);
    this.full = false;
    return taken;
  }
}

export function known(value) {
  const cell = new Cell();
  cell.fill(value);
  return cell;
}

/** Tasks whose end a barrier waits for. */
class Group {
  open = 1;
  ended = new Cell();

  constructor(
    readonly scheduler: Scheduler,
    readonly parent?: Group,
  ) {
    if (parent) parent.open++;
  }

  inner() {
    return new Group(this.scheduler, this);
  }

  /** Gives a cell that fills once all the group's tasks have ended. */
  close() {
    if (--this.open === 0) {
      this.ended.fill(null);
      this.parent?.close();
    }
    return this.ended;
  }

  start(task) {
    const result = new Cell();
    this.open++;
    const resume = (awaited?: Cell) => {
      let step = task.next(awaited?.value);
      while (!step.done && step.value.full) step = task.next(step.value.value);
      const { done, value } = step;
      if (!done) return value.readers.push(() => this.scheduler.ready.push(() => resume(value)));
      result.fill(value);
      this.close();
    };
    this.scheduler.ready.push(resume);
    return result;
  }

  copy(from: Cell, to: Cell) {
    const task = function* () {
      to.fill(yield from);
    };
    this.start(task());
  }

  /** Runs an action once nothing else can run. */
  otherwise(action) {
    this.open++;
    this.scheduler.lastResorts.push(() => {
      action();
      this.close();
    });
  }
}

export class Scheduler {
  ready = [];
  lastResorts = [];
  root = new Group(this);

  run() {
    for (let next = this.ready.pop(); next; next = this.ready.pop() ?? this.lastResorts.shift()) next();
    if (!this.root.close().full) throw new Error('deadlock');
  }
}
