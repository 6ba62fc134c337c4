import { IconButton } from '../parts/icon.js';
import { run } from '../state/results.js';
import { goTo, isPlaying, lastStep, step, togglePlaying } from '../state/stepping.js';

export function Transport() {
  const [at, last] = [step.value, lastStep.value];
  return (
    <div class="transport" role="group" aria-label="Step through the batches">
      <IconButton icon="first" label="First batch" isOff={at <= 0} onClick={() => goTo(0)} />
      <IconButton icon="back" label="Previous batch" isOff={at <= 0} onClick={() => goTo(at - 1)} />
      <IconButton
        icon={isPlaying.value ? 'pause' : 'play'}
        label={isPlaying.value ? 'Pause' : 'Play'}
        isOff={last <= 0}
        onClick={togglePlaying}
      />
      <IconButton icon="forward" label="Next batch" isOff={at === last} onClick={() => goTo(at + 1)} />
      <IconButton icon="last" label="Last batch" isOff={at === last} onClick={() => goTo(last)} />
      <input
        type="range"
        aria-label="Batch"
        aria-valuetext={`Batch ${run.value?.batches[at]?.id ?? 0}`}
        max={Math.max(0, last)}
        value={at}
        onInput={(event) => goTo(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}
