import type { Panel } from '../../../inspect/picture/model.js';
import { Tabs } from '../parts/tabs.js';
import { shownOperator, wantedOperator } from '../state/stepping.js';

export function OperatorTabs({ panels }: { panels: readonly Panel[] }) {
  const ids = [undefined, ...panels.map(({ operator }) => operator)];
  const names = [
    'all',
    ...panels.map(({ operator, method }) => `${method.replace(/Within.*/, '')} #${operator}`),
  ];
  return (
    <div class="operators">
      <Tabs
        label="Operators"
        names={names}
        chosen={names[ids.indexOf(shownOperator.value)]!}
        onChoose={(name) => (wantedOperator.value = ids[names.indexOf(name)])}
      />
    </div>
  );
}
