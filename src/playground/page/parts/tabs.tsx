interface TabsProps<Name> {
  label: string;
  names: readonly Name[];
  chosen: Name;
  onChoose: (name: Name) => void;
}

export const Tabs = <Name extends string>({ label, names, chosen, onChoose }: TabsProps<Name>) => (
  <div class="tabs" role="group" aria-label={label}>
    {names.map((name) => (
      <button key={name} aria-pressed={name === chosen} onClick={() => onChoose(name)}>
        {name}
      </button>
    ))}
  </div>
);
