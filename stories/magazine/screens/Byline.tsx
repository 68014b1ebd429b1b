const day = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' })

export function Byline({ author, date }: { author: string; date: string }) {
  return (
    <span className="byline">
      <strong>{author}</strong> <time dateTime={date}>{day.format(new Date(date))}</time>
    </span>
  )
}
