import type { Teaser } from '../model'
import { Photo } from './Photo'

/** The sky, the sun, and three waves from far to near. */
const PALETTES = [
  ['#f6d9b8', '#e8683f', '#7fa8ad', '#3c7482', '#173f52'],
  ['#dbe8e4', '#f4b942', '#8fbcae', '#4b8b80', '#1f504f'],
  ['#1f3350', '#f5ead0', '#41618a', '#2c486e', '#14233b'],
  ['#f3cfc6', '#fff6e6', '#c98f97', '#86607f', '#433a5c'],
  ['#f5e7c1', '#c9472f', '#d2b47c', '#6f9a94', '#2b5d6b'],
]

/** A seascape that is always the same for one slug. */
function Seascape({ slug }: { slug: string }) {
  const seed = [...slug].reduce((sum, letter) => (sum * 33 + letter.charCodeAt(0)) % 99_991, 308)
  const [sky, sun, ...waves] = PALETTES[seed % PALETTES.length]!
  const boat = 70 + ((seed + 130) % 260)
  const wave = (index: number) => {
    const [length, height] = [70 + 35 * index + (seed % 23), 7 + 6 * index]
    const start = `M${-(seed % length)} ${140 + 32 * index}q${length / 2} ${-height} ${length} 0`
    return `${start}${`t${length} 0`.repeat(7)}V250H-200z`
  }
  return (
    <svg viewBox="0 0 400 250" preserveAspectRatio="xMidYMid slice" aria-hidden>
      <rect width="400" height="250" fill={sky} />
      <circle cx={70 + (seed % 260)} cy={85 + (seed % 45)} r={24 + (seed % 19)} fill={sun} />
      <path d={wave(0)} fill={waves[0]} />
      <path d={`M${boat} 152v-48l26 48zm-3 0v-36l-17 36zm-21 3h54l-9 9h-38z`} fill="#fffaf0" />
      <path d={wave(1)} fill={waves[1]} />
      <path d={wave(2)} fill={waves[2]} />
    </svg>
  )
}

export function Cover({ teaser: { cover, slug } }: { teaser: Teaser }) {
  return (
    <div className="cover">{cover ? <Photo id={cover} alt="" /> : <Seascape slug={slug} />}</div>
  )
}
