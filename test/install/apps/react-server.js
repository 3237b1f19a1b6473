import { MozImg } from 'moz-elements/react';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';

const props = { src: 'a.jpg', width: 40, height: 30, alt: 'A dog', className: 'photo' };
console.log(renderToString(createElement(MozImg, props)));
