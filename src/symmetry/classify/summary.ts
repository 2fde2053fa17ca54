import { type GroupName, nameGroup } from '../../algebra/group-name.js';
import type { PermutationGroup } from '../../algebra/permutation-group.js';

export interface GroupSummary extends GroupName {
  /** In decimal. */
  readonly order: string;
}

export function summaryOf(group: PermutationGroup): GroupSummary {
  return { order: String(group.order), ...nameGroup(group) };
}

/** The summaries met so far. Naming a group costs more than finding it, and a few groups recur endlessly. */
export class SummaryList {
  readonly summaries: GroupSummary[] = [];
  private readonly byKey: Map<string | number, number> = new Map();
  private readonly byName: Map<string, number> = new Map();

  /** The position of a group's summary. Groups that share a key must share their summary. */
  positionOf(key: string | number, group: () => PermutationGroup): number {
    let position = this.byKey.get(key);
    if (position === undefined) {
      const summary = summaryOf(group());
      const name = `${summary.kind} ${summary.structure}`;
      position = this.byName.get(name) ?? this.summaries.push(summary) - 1;
      this.byName.set(name, position);
      this.byKey.set(key, position);
    }
    return position;
  }
}
