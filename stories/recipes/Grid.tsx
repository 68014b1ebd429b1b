interface Props<Row> {
  title: string
  rows: readonly Row[]
  columns: [heading: string, cell: (row: Row) => string | number][]
  action: string
  onAction: (row: Row) => void
}

/** Knows nothing of the store: data comes in, and clicks go out. */
export function Grid<Row extends { name: string }>(props: Props<Row>) {
  const { title, rows, columns, action, onAction } = props
  return (
    <div className="card">
      <table className="grid">
        <caption>{title}</caption>
        <thead>
          <tr>
            <th>Name</th>
            {columns.map(([heading]) => (
              <th key={heading}>{heading}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.name}>
              <th scope="row">{row.name}</th>
              {columns.map(([heading, cell]) => (
                <td key={heading}>{cell(row)}</td>
              ))}
              <td>
                <button
                  className="button"
                  aria-label={`${action} ${row.name}`}
                  onClick={() => onAction(row)}
                >
                  {action}
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
