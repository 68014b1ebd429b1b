export function Skeleton({ label }: { label: string }) {
  return (
    <div className="skeleton" role="progressbar" aria-label={label}>
      <div />
      <div />
      <div />
    </div>
  )
}
