import { TAGS } from '../model'
import type { Comment, CommentPage, Draft, Teaser } from '../model'
import { countOf, fieldsOf, Refusal, userOf } from './routes'
import type { Asked, Routes } from './routes'
import { seedArticles, slugOf } from './seed'
import type { StoredArticle } from './seed'

const PAGE_SIZE = 5

function teaserOf({ teaser, fans }: StoredArticle, user = ''): Teaser {
  return { ...teaser, favourites: fans.size, isFavourite: fans.has(user) }
}

function draftOf(asked: Asked): Draft {
  const { title, tag, text, pictures } = fieldsOf<Draft>(asked, 'title', 'tag', 'text')
  if (!TAGS.includes(tag)) throw new Refusal(400, `The tag must be one of ${TAGS.join(', ')}.`)
  if (!Array.isArray(pictures)) throw new Refusal(400, 'The field pictures must be a list.')
  return { title, tag, text, pictures }
}

/** Reading and writing. Each write is safe to repeat, since its answer can be lost. */
export function articleRoutes(): Routes {
  const articles = seedArticles()
  const drafts = new Map<string, Draft>()

  const find = (slug: string) => articles.find(({ teaser }) => teaser.slug === slug)

  function articleOf({ params: [slug] }: Asked): StoredArticle {
    const article = find(slug)
    if (!article) throw new Refusal(404, 'There is no such article.')
    return article
  }

  return {
    'GET /feed'(asked) {
      const tag = asked.search.get('tag') ?? 'All'
      const end = (countOf(asked, 'page') ?? 1) * PAGE_SIZE
      const all = articles.filter(({ teaser }) => tag === 'All' || teaser.tag === tag)
      return {
        teasers: all.slice(end - PAGE_SIZE, end).map((article) => teaserOf(article, asked.user)),
        pages: Math.ceil(all.length / PAGE_SIZE),
      }
    },

    'GET /articles/:1'(asked) {
      const article = articleOf(asked)
      return { teaser: teaserOf(article, asked.user), content: article.content }
    },

    'POST /articles'(asked) {
      const author = userOf(asked)
      const { title, tag, text, pictures } = draftOf(asked)
      const [summary, ...paragraphs] = text.split(/\n+/).filter((line) => line.trim())
      if (!title.trim() || !summary) throw new Refusal(422, 'An article needs a title and a text.')
      const slug = slugOf(title)
      const content = { paragraphs, pictures }
      const twin = find(slug)
      if (twin) {
        const had = JSON.stringify([twin.teaser.author, twin.teaser.summary, twin.content])
        if (had === JSON.stringify([author, summary, content])) return { slug }
        throw new Refusal(409, 'Another article has this title.')
      }
      const [date, cover] = [new Date().toISOString(), pictures[0]?.id ?? null]
      const teaser = { slug, title, summary, tag, author, date, cover }
      articles.unshift({ teaser, content, fans: new Set(), comments: [] })
      return { slug }
    },

    'PUT /favourites/:1': (asked) => void articleOf(asked).fans.add(userOf(asked)),
    'DELETE /favourites/:1': (asked) => void articleOf(asked).fans.delete(userOf(asked)),

    // Comments are counted from the oldest, so a new one moves no cursor.
    'GET /comments/:1'(asked): CommentPage {
      const { comments } = articleOf(asked)
      const end = countOf(asked, 'before') ?? comments.length
      const older = countOf(asked, 'from') ?? Math.max(0, end - PAGE_SIZE)
      return { items: comments.slice(older, end).reverse(), older }
    },

    'PUT /comments/:1/:2'(asked) {
      const { comments } = articleOf(asked)
      const [author, id] = [userOf(asked), asked.params[1]]
      const text = fieldsOf<Comment>(asked, 'text').text.trim()
      if (!text) throw new Refusal(422, 'A comment needs a text.')
      const earlier = comments.find((comment) => comment.id === id && comment.author === author)
      if (earlier) earlier.text = text
      else comments.push({ id, author, text, date: new Date().toISOString() })
    },

    'GET /draft': (asked) => drafts.get(userOf(asked)),
    'PUT /draft': (asked) => void drafts.set(userOf(asked), draftOf(asked)),
  }
}
