import type { MouseEvent, ReactElement } from 'react'

const ICONS = {
  close: 'M4 4l8 8M12 4l-8 8',
  theme: 'M8 2a6 6 0 100 12A6 6 0 008 2v12M8 5h5M8 8h6M8 11h5',
  plus: 'M3.5 8h9M8 3.5v9',
  minus: 'M3.5 8h9',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  target: 'M8 4a4 4 0 100 8 4 4 0 000-8M8 1.5V5M8 11v3.5M1.5 8H5M11 8h3.5',
  chevron: 'M6 4l4 4-4 4',
  clear: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11M4.2 11.8l7.6-7.6',
}

type Name = keyof typeof ICONS

export function Icon({ name }: { name: Name }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={ICONS[name]} />
    </svg>
  )
}

export function IconButton(props: {
  icon: Name
  label: string
  onClick: (event: MouseEvent) => void
}): ReactElement {
  const { icon, label, onClick } = props
  return (
    <button type="button" className="tool" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  )
}

export function Logo(): ReactElement {
  return (
    <svg className="logo" viewBox="0 0 24 24" aria-hidden>
      <circle cx="12" cy="12" r="12" />
      <path d="M5 9.5q1.75-2.5 3.5 0t3.5 0 3.5 0 3.5 0M5 14.5q1.75-2.5 3.5 0t3.5 0 3.5 0 3.5 0" />
    </svg>
  )
}
