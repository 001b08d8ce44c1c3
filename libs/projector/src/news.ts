import { filter, merge, type Observable, Subject } from 'rxjs';
import type { Signals } from '#libs/database';
import type { Position } from '#libs/event-log';

/**
 * `asked`: an admin has given its leader work. `advanced`: its view has moved on. `awaited`: a reader waits for that.
 * `long-awaited`: for more than the usual moment.
 */
export type NewsKind = 'asked' | 'advanced' | 'awaited' | 'long-awaited';

export interface NewsItem {
  readonly projection: string;
  readonly kind: NewsKind;
  /** How far the view has advanced. */
  readonly checkpoint?: Position;
}

/** What the parts of one projection tell each other, within this process and beyond it. */
export class News {
  private readonly here$ = new Subject<NewsItem>();

  constructor(
    private readonly projection: string,
    private readonly signals: Signals<NewsItem>,
  ) {}

  tell(kind: NewsKind, checkpoint?: Position): void {
    const item = { projection: this.projection, kind, checkpoint };
    this.here$.next(item);
    this.signals.send(item);
  }

  of(...kinds: NewsKind[]): Observable<NewsItem> {
    return merge(this.here$, this.signals.heard$).pipe(
      filter(({ projection, kind }) => projection === this.projection && kinds.includes(kind)),
    );
  }

  /** Emits for news of this kind, and whenever such news may have been missed. */
  wakeUps(kind: NewsKind): Observable<NewsItem | void> {
    return merge(this.signals.listening$, this.of(kind));
  }
}
