const PATHS = {
  first: 'M4 3v10M12 3.5 7 8l5 4.5',
  back: 'M10 3.5 5 8l5 4.5',
  forward: 'M6 3.5 11 8l-5 4.5',
  last: 'M12 3v10M4 3.5 9 8l-5 4.5',
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3v10M10.5 3v10',
  up: 'M8 13V3M4 7l4-4 4 4',
  down: 'M8 3v10M4 9l4 4 4-4',
  close: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  check: 'M3 8.5 6.5 12 13 4.5',
  undo: 'M5.5 3 2.5 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H6',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.5 10.5 14 14',
  copy: 'M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 5h4.5M8 8h6M8 11h4.5',
  info: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 7.5V11M8 5v.1',
  text: 'M2.5 4h11M2.5 8h11M2.5 12h7',
  wide: 'M2 8h12M5 5 2 8l3 3M11 5l3 3-3 3',
  stairs: 'M2 2v4h6v4h6v4',
} as const;

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  isOff?: boolean;
  isPressed?: boolean;
}

/** One that is off keeps the focus, so that the keyboard does not lose its place at the last batch. */
export const IconButton = ({ icon, label, onClick, isOff, isPressed }: IconButtonProps) => (
  <button
    class="icon-button"
    aria-label={label}
    title={label}
    aria-disabled={isOff}
    aria-pressed={isPressed}
    onClick={() => isOff || onClick()}
  >
    <Icon name={icon} />
  </button>
);
