import { DropdownMenu } from 'radix-ui';
import { useId, type ReactNode } from 'react';
import { Icon } from './Icon.tsx';

interface MenuProps {
  readonly label: ReactNode;
  readonly className?: string;
  readonly labelledBy?: string;
  readonly children: ReactNode;
}

export function Menu({ label, className = 'quiet', labelledBy, children }: MenuProps): ReactNode {
  const id = useId();
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className={className} aria-labelledby={labelledBy && `${labelledBy} ${id}`}>
        <span id={id}>{label}</span>
        <Icon name="down" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content className="menu" align="start" sideOffset={4} collisionPadding={8} tabIndex={0}>
        {children}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

interface ItemProps {
  readonly label: string;
  readonly detail?: string;
  readonly disabled?: boolean;
  readonly onSelect: () => void;
}

export function MenuItem({ label, detail, ...rest }: ItemProps): ReactNode {
  return (
    <DropdownMenu.Item className="menu-item" {...rest}>
      <strong>{label}</strong>
      {detail && <small>{detail}</small>}
    </DropdownMenu.Item>
  );
}

export const MenuSeparator = DropdownMenu.Separator;

export interface Choice {
  readonly name: string;
  readonly description?: string;
  /** Why it cannot be chosen. */
  readonly refusal?: string;
}

interface PickerProps {
  readonly label: string;
  readonly value: string;
  /** What `auto` came to. */
  readonly resolved?: string | number;
  readonly choices: readonly Choice[];
  readonly onChange: (name: string) => void;
}

/** A labelled choice among described alternatives, as two cells of a `fields` grid. */
export function Picker({ label, value, resolved, choices, onChange }: PickerProps): ReactNode {
  const id = useId();
  const chosen = (
    <>
      {value}
      {value === 'auto' && resolved !== undefined && <span className="muted"> · {resolved}</span>}
    </>
  );
  return (
    <>
      <span id={id}>{label}</span>
      <Menu className="picker" label={chosen} labelledBy={id}>
        <DropdownMenu.RadioGroup value={value} onValueChange={onChange}>
          {choices.map(({ name, description, refusal }) => (
            <DropdownMenu.RadioItem key={name} value={name} className="menu-item" disabled={refusal !== undefined}>
              <strong>
                {name}
                <DropdownMenu.ItemIndicator>
                  <Icon name="check" />
                </DropdownMenu.ItemIndicator>
              </strong>
              {description && <small>{description}</small>}
              {refusal && <small className="refusal">{refusal}</small>}
            </DropdownMenu.RadioItem>
          ))}
        </DropdownMenu.RadioGroup>
      </Menu>
    </>
  );
}
