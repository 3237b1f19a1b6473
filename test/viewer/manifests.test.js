// The addresses that each kind of manifest leads to, by its specification, and the faults that are refused.
import { expect } from '@open-wc/testing';
import { readManifest } from '../../src/image/backends/tiled/manifests/read-manifest.ts';
import { readTemplate } from '../../src/image/backends/tiled/manifests/template.ts';
import { cellAt } from '../../src/image/backends/tiled/tile-source.ts';
import { manifestText } from '../../src/image/net/manifest-text.ts';
import { thrown } from '../support/wait.js';

const BASE = 'https://pictures.test/scan';

function read(manifest, name = '/info.json') {
  const text = typeof manifest === 'string' ? manifest : JSON.stringify(manifest);
  return readManifest(manifestText(new TextEncoder().encode(text), BASE + name), BASE + name);
}

/** A tile's addresses below the base. A negative level counts from the finest. */
function urls(layout, level, column = 0, row = 0) {
  const cell = cellAt(layout.levels, level < 0 ? layout.levels.length + level : level, column, row);
  return layout.urlsOf(cell).map((url) => url.replace(BASE, ''));
}

const url = (...given) => urls(...given)[0];
const widths = ({ levels }) => levels.map(({ width }) => Math.ceil(width));

const dzi = (
  image = 'TileSize="254" Overlap="1" Format="jpg"',
  size = 'Width="1025" Height="600"',
) => `<Image xmlns="http://schemas.microsoft.com/deepzoom/2008" ${image}><Size ${size}/></Image>`;

const zoomify = (attributes) => `<IMAGE_PROPERTIES ${attributes} NUMIMAGES="1" VERSION="1.8" />`;

const iiif3 = (more) => ({
  '@context': 'http://iiif.io/api/image/3/context.json',
  ...{ id: BASE, profile: 'level0', width: 6000, height: 4001 },
  ...more,
});

const iiif2 = (more, described = {}, level = 0) => ({
  '@context': 'http://iiif.io/api/image/2/context.json',
  profile: [`http://iiif.io/api/image/2/level${level}.json`, described],
  ...{ '@id': BASE, width: 6000, height: 4001 },
  ...more,
});

describe('a DZI file', () => {
  it('counts levels from one pixel, and its tiles overlap their neighbours', () => {
    const layout = read(dzi(), '.dzi?key=1');
    expect(widths(layout)).to.eql([129, 257, 513, 1025]);
    expect([url(layout, 0), url(layout, -1, 4, 2)]).to.eql([
      '_files/8/0_0.jpg?key=1',
      '_files/11/4_2.jpg?key=1',
    ]);
    const bounds = (column, row) =>
      Object.values(layout.boundsOf(cellAt(layout.levels, 3, column, row)));
    expect([bounds(0, 0), bounds(1, 1), bounds(4, 2)]).to.eql([
      [0, 0, 255, 255],
      [253, 253, 509, 509],
      [1015, 507, 1025, 600],
    ]);
    expect(url(read(dzi(undefined, 'Width="1024" Height="1"'), '.dzi'), -1)).to.equal(
      '_files/10/0_0.jpg',
    );
  });

  it('is read as editors save it, under any name', () => {
    const saved = `\ufeff<?xml version='1.0'?>\r\n<!-- <Image TileSize="1"/> -->\r\n<dz:Image xmlns:dz='x'
      Format = 'png' TileSize='256' Url='scan/a&amp;b'>\r\n<dz:Size Height='9' Width='9'></dz:Size></dz:Image>`;
    expect(url(read(saved, '.xml'), 0)).to.equal('/a&b/4/0_0.png');
  });
});

describe('Zoomify’s properties', () => {
  it('lead to folders of 256 tiles, counted through the tiers', () => {
    const layout = read(
      zoomify('WIDTH="5472" HEIGHT="3648" TILESIZE="256"'),
      '/ImageProperties.xml',
    );

    expect(widths(layout)).to.eql([171, 342, 684, 1368, 2736, 5472]);
    const before = 1 + 2 + 6 + 24 + 88;
    expect(
      [255, 256].map((n) => url(layout, -1, (n - before) % 22, Math.floor((n - before) / 22))),
    ).to.eql(['/TileGroup0/5-2-6.jpg', '/TileGroup1/5-3-6.jpg']);
  });

  it('tell by their count of tiles whether sizes were rounded down', () => {
    const of = (count) =>
      read(zoomify(`WIDTH="513" HEIGHT="100" NUMTILES="${count}"`), '/ImageProperties.xml');
    expect([widths(of(6)), widths(of(4))]).to.eql([
      [129, 257, 513],
      [256, 513],
    ]);
  });
});

describe('an IIIF info.json', () => {
  const tiles = [{ width: 512, scaleFactors: [1, 2, 4, 8, 16] }];

  it('gives the canonical spelling of each version', () => {
    const spell = (layout) => [url(layout, -1), url(layout, -2, 5, 3), url(layout, 0)];
    expect(spell(read(iiif3({ tiles })))).to.eql([
      '/0,0,512,512/512,512/0/default.jpg',
      '/5120,3072,880,929/440,465/0/default.jpg',
      '/full/375,251/0/default.jpg',
    ]);
    expect(spell(read(iiif2({ tiles })))).to.eql([
      '/0,0,512,512/512,/0/default.jpg',
      '/5120,3072,880,929/440,/0/default.jpg',
      '/full/375,/0/default.jpg',
    ]);
    const small = { width: 300, height: 200, tiles: [{ width: 512, scaleFactors: [1] }] };
    expect([iiif3(small), iiif2(small)].map((info) => url(read(info), 0))).to.eql([
      '/full/max/0/default.jpg',
      '/full/full/0/default.jpg',
    ]);
  });

  it('has other spellings only for a folder of files', () => {
    expect(urls(read(iiif3({ tiles })), 0)).to.include('/0,0,6000,4001/375,251/0/default.jpg');
    // This is what vips writes for a picture that fits one tile.
    const small = iiif3({ width: 200, height: 100, tiles: [{ width: 512, scaleFactors: [] }] });
    expect(urls(read(small), 0)).to.include('/0,0,200,100/200,100/0/default.jpg');
    expect(urls(read(iiif3({ tiles, profile: 'level1' })), 0)).to.have.length(1);
    expect(url(read(iiif3({ tiles, preferredFormats: ['jp2', 'webp'] })), 0)).to.match(/\.webp$/);
  });

  it('may have any scale factors, and tiles of several shapes', () => {
    const layout = read(
      iiif3({
        tiles: [
          { width: 1000, height: 500, scaleFactors: [10, 3] },
          { width: 256, scaleFactors: [1] },
        ],
      }),
    );
    expect(widths(layout)).to.eql([600, 2000, 6000]);
    expect(url(layout, 1, 1, 2)).to.equal('/3000,3000,3000,1001/1000,334/0/default.jpg');
  });

  it('may have only sizes, or nothing but the whole picture', () => {
    const sizes = [
      { width: 3000, height: 2001 },
      { width: 150, height: 100 },
    ];
    const layout = read(iiif3({ sizes }));
    expect([0, 1, 2].map((level) => url(layout, level))).to.eql(
      ['150,100', '3000,2001', 'max'].map((size) => `/full/${size}/0/default.jpg`),
    );
    expect(widths(read(iiif2({ sizes }, { maxWidth: 3000 })))).to.eql([150, 3000]);
    expect(widths(read(iiif3({ maxWidth: 1500 })))).to.eql([1500]);
  });

  it('keeps within maxWidth, maxHeight and maxArea', () => {
    const size = (info) => url(read(info), -1).split('/')[2];
    expect(size(iiif3({ profile: 'level2' }))).to.equal('512,512');
    expect(size(iiif3({ profile: 'level2', maxWidth: 300, tiles }))).to.equal('300,300');
    expect(size(iiif3({ profile: 'level2', maxWidth: 900, maxHeight: 200 }))).to.equal('200,200');
    expect(size(iiif2({}, { maxArea: 10000 }, 1))).to.equal('100,');
  });

  it('gets the levels that it does not list from a server that cuts any region', () => {
    const info = iiif3({ profile: 'level1', tiles: [{ width: 1024, scaleFactors: [1] }] });
    expect(widths(read(info))).to.eql([375, 750, 1500, 3000, 6000]);
  });
});

describe('a template', () => {
  it('is a square map unless its fragment says otherwise', () => {
    const map = readTemplate(`${BASE}/%7Bz%7D/%7Bx%7D/%7B-y%7D.png?y={y}`);
    expect([map.size.width, url(map, 3, 2, 1)]).to.eql([2 ** 26, '/3/2/6.png?y=1']);
    const part = readTemplate(`${BASE}/{z}/{x}/{y}#width=3000&height=900&tileSize=512&minZoom=1`);
    expect([widths(part), url(part, 0, 1)]).to.eql([[750, 1500, 3000], '/1/1/0']);
  });
});

describe('a bad manifest', () => {
  it('is refused with the name of the field', () => {
    const refused = [
      [
        dzi('TileSize="0" Format="jpg"'),
        'Image.TileSize must be a whole number from 1 to 16384, not "0"',
      ],
      [dzi('TileSize="256" Overlap="-1" Format="jpg"'), 'Image.Overlap must be'],
      [dzi('TileSize="256" Format="../x"'), 'Image.Format must be an extension'],
      [dzi('TileSize="256" Format="jpg" Url="javascript:1"'), 'Image.Url must be an HTTP address'],
      [dzi(undefined, 'Width="1e99" Height="1"'), 'Image.Size.Width must be'],
      [dzi(undefined, 'Width="10"'), 'Image.Size.Height is missing'],
      ['<Image TileSize="256" Format="jpg"/>', 'Image.Size is missing'],
      ['<Collection><Items/></Collection>', 'Collection holds many pictures'],
      ['<html>Sign in</html>', 'no well-formed Image or IMAGE_PROPERTIES'],
      [zoomify('WIDTH="1,024" HEIGHT="9"'), 'WIDTH must be'],
      ['{"width": ', 'JSON'],
      [iiif3({ '@context': 'http://iiif.io/api/presentation/3/context.json' }), '@context must be'],
      [iiif3({ id: undefined }), 'id is missing'],
      [iiif2({ '@id': 7 }), '@id must be'],
      [iiif3({ height: 0.5 }), 'height must be'],
      [iiif3({ maxArea: 'large' }), 'maxArea must be'],
      [iiif3({ tiles: {} }), 'tiles must be a list'],
      [iiif3({ tiles: [{ width: 256 }] }), 'tiles[0].scaleFactors is missing'],
      [
        iiif3({ tiles: [{ width: 256, scaleFactors: [1, 0] }] }),
        'tiles[0].scaleFactors[1] must be',
      ],
      [iiif3({ sizes: [{ width: 9, height: 9 }, { width: 9 }] }), 'sizes[1].height is missing'],
    ];
    for (const [manifest, message] of refused) {
      const error = thrown(() => read(manifest));
      expect(error).to.include({ name: 'ImageError', code: 'NS_IMAGELIB_ERROR_FAILURE' });
      expect(error.message).to.contain(message);
    }
    expect(thrown(() => readTemplate('{z}/{x}/{y}#width=9')).message).to.contain(
      'height is missing',
    );
    expect(thrown(() => readTemplate('{z}/{x}/{y}#zoom=9')).message).to.contain(
      'zoom is not one of',
    );
  });
});
