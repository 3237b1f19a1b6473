/**
 * Adds text selection and editing to the core entry's views. It also imports `pan-zoom`, since both
 * scroll and pan to reveal the caret.
 */
import './pan-zoom.js';
import { TextSelection } from '../../../src/selection/text-selection.js';
import { install } from '../parts.js';

install({ TextSelection });
