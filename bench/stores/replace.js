/** The immutable update of plain data. */
export const replace = (rows, key, row) =>
  Array.isArray(rows) ? rows.with(key, row) : { ...rows, [key]: row }
