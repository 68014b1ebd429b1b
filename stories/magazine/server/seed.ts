import type { Comment, Content, Tag, Teaser } from '../model'

export interface StoredArticle {
  teaser: Omit<Teaser, 'favourites' | 'isFavourite'>
  content: Content
  /** The readers who have made it a favourite. */
  fans: Set<string>
  /** Oldest first. */
  comments: Comment[]
}

const HEADLINES: [Tag, title: string, summary: string][] = [
  ['Coast', 'The last keeper', 'The light has run itself for thirty years. Someone still climbs the tower each evening to make sure.'],
  ['Craft', 'Steam and oak', 'A plank stays soft for about a minute. Four people have that long to make it part of a boat.'],
  ['Food', 'Mackerel, three ways', 'It is best within the hour, good within the day, and after that it needs smoke.'],
  ['Coast', 'A road at low water', 'Twice a day the island joins the mainland, and the post van keeps to the moon.'],
  ['Food', 'The salt harvest', 'Sun, wind and a wooden rake: nothing else is needed, and nothing can be hurried.'],
  ['Craft', 'What a sailmaker knows', 'Flat cloth, curved seams, and a loft floor marked with a century of chalk.'],
  ['Coast', 'Swimming in February', 'The club has no fees, no changing room and one rule: nobody goes in alone.'],
  ['Coast', 'Where the dunes went', 'One winter moved the beach half a mile. The village is deciding whether to follow.'],
  ['Food', 'Bread for a long passage', 'A loaf that rises in a locker and bakes in a saucepan, at any angle of heel.'],
  ['Craft', 'Six knots are enough', 'There are thousands in the book. A working deck gets by on half a dozen.'],
  ['Coast', 'The night ferry', 'Eleven hours, forty lorries, and a cafeteria where everybody ends up talking.'],
  ['Food', 'In praise of seaweed', 'What to pick, where to cut it, and why the best of it tastes of bacon.'],
  ['Coast', 'Counting terns', 'Every June, volunteers in hard hats walk the shingle and look down very carefully.'],
] // prettier-ignore

const PARAGRAPHS: Record<Tag, string[]> = {
  Coast: [
    'You hear the place before you see it. The lane drops between two hedges, the wind finds the gap, and then the whole bay is there at once, the colour of a slate roof after rain.',
    'People here give directions by the tide. A walk is an hour at low water and impossible at high, and a visitor who asks for the time is likely to be told how long is left.',
    'By dusk the boats have swung round on their moorings to face the flood. Nothing has happened, by the standards of a newspaper, and nobody would have missed it for the world.',
  ],
  Craft: [
    'The workshop smells of tar and tea. Every tool has a nail of its own, and a painted outline behind it, so that the wall can tell you at a glance what has been borrowed.',
    'Little is measured. A batten is bent until the curve looks right, someone walks to the far door to squint at it, and the pencil follows. The drawings are made afterwards.',
    'It takes seven years to learn, they say, and the first three are sweeping. There are two apprentices now, which is two more than there were.',
  ],
  Food: [
    'Start early, and bring a bucket. The best of what the shore offers is there for an hour or so, and the gulls have read the same tide table as you.',
    'The cooking is the short part. A hot pan, more butter than seems wise, something sharp to finish: anything further is only a way of keeping your hands busy.',
    'Eat it outdoors if you can, off a plate on your knees. It has been tried at a table, with the same ingredients, and it is not the same dish.',
  ],
}

const REMARKS = [
  'I grew up two miles from here and never knew this.',
  'Read it on the train and missed my stop.',
  'Is there a bus, or does one have to walk?',
  'There is a bus on Tuesdays. It does not come back.',
  'My grandfather told it differently, but he told everything differently.',
  'More like this, please.',
  'We went last spring. Take a warmer coat than you think.',
  'The last paragraph is going on the fridge.',
  'Sent this to my sister, who will disagree with all of it.',
  'Any chance of a map next time?',
  'Came for the picture, stayed for the rest.',
  'This made a grey afternoon a good deal better.',
]

const WRITERS = ['Mary', 'Rachel', 'Joseph', 'Herman']
const DAY = 86_400_000
const NEWEST = Date.UTC(2025, 8, 20)

export const slugOf = (title: string) =>
  (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['untitled']).join('-')

/** The articles that a new server starts with, newest first. */
export function seedArticles(): StoredArticle[] {
  return HEADLINES.map(([tag, title, summary], index) => {
    const day = (later: number) => new Date(NEWEST + (later - 4 * index) * DAY).toISOString()
    const writer = (offset: number) => WRITERS[(index + offset) % WRITERS.length]!
    const slug = slugOf(title)
    return {
      teaser: { slug, title, summary, tag, author: writer(0), date: day(0), cover: null },
      content: { paragraphs: PARAGRAPHS[tag], pictures: [] },
      fans: new Set(Array.from({ length: 12 + ((index * 17) % 40) }, (_, fan) => `fan ${fan}`)),
      comments: REMARKS.slice(index).map((text, at) => ({
        id: `${slug}-${at}`,
        author: writer(at + 1),
        text,
        date: day(at),
      })),
    }
  })
}
