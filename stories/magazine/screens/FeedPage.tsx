import type { FeedKey } from '../model'
import { useQuery, useTide, useValue } from '../store/hooks'
import { feedId } from '../store/state'
import { Byline } from './Byline'
import { Cover } from './Cover'
import { Failure } from './Failure'
import { Favourite } from './Favourite'
import { Link } from './router'
import { Skeleton } from './Skeleton'

function Card({ slug }: { slug: string }) {
  const { fire } = useTide()
  const teaser = useValue(['teasers', slug])
  if (!teaser) return null
  // The page that opens joins this request, or finds its answer fresh.
  const prefetch = () => fire('article.load', slug)
  return (
    <li className="teaser">
      <Cover teaser={teaser} />
      <div>
        <span className="kicker">{teaser.tag}</span>
        <h2>
          <Link to={{ page: 'article', slug }} onPointerEnter={prefetch} onFocus={prefetch}>
            {teaser.title}
          </Link>
        </h2>
        <p>{teaser.summary}</p>
        <footer>
          <Byline author={teaser.author} date={teaser.date} />
          <Favourite teaser={teaser} />
        </footer>
      </div>
    </li>
  )
}

function Pages({ feed, count }: { feed: FeedKey; count: number }) {
  return (
    <nav className="pages" aria-label="Pages">
      {Array.from({ length: count }, (_, index) => index + 1).map((page) => (
        <Link
          key={page}
          className="pill"
          to={{ page: 'feed', feed: { ...feed, page } }}
          aria-label={`Page ${page}`}
          aria-current={page === feed.page && 'page'}
        >
          {page}
        </Link>
      ))}
    </nav>
  )
}

export function FeedPage({ feed }: { feed: FeedKey }) {
  const { isLoading, error, refetch } = useQuery('feed.load', feed)
  const list = useValue(['feeds', feedId(feed)])
  if (isLoading) return <Skeleton label="Loading the articles" />
  return (
    <>
      {!!error && (
        <Failure error={error} note={list && 'This may be out of date.'} retry={refetch} />
      )}
      {list?.slugs.length === 0 && <p className="muted">There are no articles on this page.</p>}
      <ul className="feed" aria-label="Articles">
        {list?.slugs.map((slug) => (
          <Card key={slug} slug={slug} />
        ))}
      </ul>
      {list && <Pages feed={feed} count={list.pages} />}
    </>
  )
}
