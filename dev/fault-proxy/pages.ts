import { randomUUID } from 'node:crypto';
import type { Call, Layer, Reply } from './call.ts';
import { listingOf, pageParameter, type Listing } from './listing.ts';

/** Cuts one answer of the emulator into pages, and serves the later ones. */
export class Pages {
  private readonly later = new Map<string, () => Reply>();

  /** The first page, with `firstSize` entries; each page after it has `size`. */
  split(call: Call, reply: Reply, firstSize: number, size: number): Reply {
    const listing = listingOf(call, reply);
    return listing ? this.page(listing, 0, firstSize, size) : reply;
  }

  /** Answers the requests that carry one of this object's tokens. */
  readonly layer: Layer = (call, next) => {
    const page = this.laterPage(call);
    return page ? Promise.resolve(page()) : next();
  };

  canSplit(call: Call): boolean {
    return pageParameter(call) !== undefined && !this.laterPage(call);
  }

  private laterPage(call: Call): (() => Reply) | undefined {
    return this.later.get(call.params[pageParameter(call) ?? ''] ?? '');
  }

  private page(listing: Listing, start: number, end: number, size: number): Reply {
    const token = end < listing.entries.length ? randomUUID() : undefined;
    if (token) this.later.set(token, () => this.page(listing, end, end + size, size));
    return listing.render((index) => index >= start && index < end, token);
  }
}
