/** Adds selecting and editing text to the core entry's views. Both scroll and pan to what they reach. */
import './pan-zoom.js';
import { TextSelection } from '../../../src/selection/text-selection.js';
import { install } from '../parts.js';

install({ TextSelection });
