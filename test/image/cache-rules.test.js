import { expect } from '@open-wc/testing';
import { backoff, retriable } from '../../src/image/net/backoff.ts';
import { contentType } from '../../src/image/net/media-type.ts';
import { freshness, parseHttpDate, termsOf } from '../../src/image/net/cache-rules.ts';
import { ImageError, isTransient } from '../../src/image/image-error.ts';

const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toUTCString();

describe('the rules of HTTP', () => {
  it('read the three forms of a date, and nothing else', () => {
    const forms = [
      'Sun, 06 Nov 1994 08:49:37 GMT',
      'Sunday, 06-Nov-94 08:49:37 GMT',
      'Sun Nov  6 08:49:37 1994',
    ];
    expect(forms.map(parseHttpDate)).to.eql(Array(3).fill(Date.UTC(1994, 10, 6, 8, 49, 37)));
    expect(parseHttpDate(`${'Sun'.repeat(50_000)}, 06 Nov 1994 08:49:37 GMT`)).to.eql(NaN);
    expect(['3600', '0', '-1', '', 'never', '2099-01-01'].map(parseHttpDate)).to.eql(
      Array(6).fill(NaN),
    );
  });

  it('give each reply its hours of freshness', () => {
    for (const [hours, headers] of [
      [2, { 'cache-control': 'public, MAX-AGE="7200"' }],
      [1, { 'cache-control': 'max-age=7200', age: '3600' }],
      [1, { 'cache-control': 'max-age=7200', date: inHours(-1) }],
      [1, { 'cache-control': 'max-age=3600', expires: inHours(9) }],
      [9, { expires: inHours(9) }],
      [3, { 'last-modified': inHours(-30) }],
      [0, { expires: '3600', 'last-modified': inHours(-30) }],
      [0, { 'cache-control': 'max-age=soon', expires: inHours(9) }],
      [0, { 'cache-control': 'max-age=7200', age: 'old' }],
      [0, { 'cache-control': 'max-age=7200, no-cache' }],
      [0, { 'cache-control': 's-maxage=7200' }],
      [0, { 'cache-control': 'note="a, max-age=7200"' }],
    ])
      expect(Math.round(freshness(new Headers(headers)) / HOUR), JSON.stringify(headers)).to.equal(
        hours,
      );
  });

  it('take what cannot be seen for private and stale', () => {
    const judge = (reply, headers) => {
      headers = new Headers({ 'cache-control': 'max-age=99', ...headers });
      const { personal, freshUntil } = termsOf(
        { ok: true, type: 'basic', headers, ...reply },
        true,
      );
      return [personal, freshUntil > Date.now()];
    };
    expect(judge({}, { vary: 'Accept, Accept-Encoding' })).to.eql([false, true]);
    expect(judge({}, { vary: 'Accept, Cookie' })).to.eql([true, true]);
    expect(judge({}, { vary: 'X-Tenant' })).to.eql([true, false]);
    expect(judge({ redirected: true })).to.eql([true, false]);
    expect(judge({ type: 'cors' })).to.eql([true, false]);
    expect(judge({ type: 'cors' }, { 'access-control-expose-headers': 'Age, Date, Vary' })).to.eql([
      false,
      true,
    ]);
  });

  it('take the last real Content-Type', () => {
    const typeOf = (...lines) =>
      contentType(new Headers(lines.map((line) => ['content-type', line])));
    expect(typeOf('text/plain', 'Image/SVG+xml; a="b, c/d"')).to.equal('image/svg+xml');
    expect(typeOf('image/svg+xml', '*/*', 'nonsense')).to.equal('image/svg+xml');
  });

  it('wait as long as Retry-After says, and give up on a wait of hours', () => {
    const failure = (headers) =>
      retriable(new ImageError('NS_ERROR_NOT_AVAILABLE', ''), new Headers(headers));
    expect(backoff(1000, 0, failure({ 'retry-after': '120' }))).to.be.within(120_000, 150_000);
    const dated = {
      date: 'Mon, 01 Jan 2024 00:00:00 GMT',
      'retry-after': 'Mon, 01 Jan 2024 00:01:00 GMT',
    };
    expect(backoff(1000, 0, failure(dated))).to.be.within(60_000, 75_000);
    expect(backoff(1000, 1, failure({ 'retry-after': 'soon' }))).to.be.within(2000, 2500);
    expect(['9', '9999'].map((wait) => isTransient(failure({ 'retry-after': wait })))).to.eql([
      true,
      false,
    ]);
  });
});
