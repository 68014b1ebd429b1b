import { figure } from './measure.mjs'

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [740, 250, 70, 44, 28]

/** An SVG of horizontal bars on a linear scale, shortest first, with those of one name lit. */
export function barChart(title, values, lit) {
  const rows = Object.entries(values).sort(([, a], [, b]) => a - b)
  const scale = (WIDTH - LEFT - RIGHT) / rows.at(-1)[1]
  const height = TOP + rows.length * ROW + 8
  const bars = rows.map(([name, value], index) => {
    const [y, length] = [TOP + index * ROW, Math.round(value * scale * 10) / 10]
    const [weight, fill] = name.startsWith(lit) ? [700, '#0b6e8a'] : [400, '#a9b4c0']
    return `<g font-weight="${weight}">
  <text x="${LEFT - 10}" y="${y + 14}" text-anchor="end">${name}</text>
  <rect x="${LEFT}" y="${y}" width="${length}" height="20" fill="${fill}"/>
  <text x="${LEFT + 8 + length}" y="${y + 14}">${figure(value)}</text>
</g>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="system-ui, sans-serif" font-size="13" fill="#1c2733">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-size="15" font-weight="600">${title}</text>
${bars.join('\n')}
</svg>
`
}
