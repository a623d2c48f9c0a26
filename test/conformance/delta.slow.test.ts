import { describeWithDeltalake } from '../support/readers.ts';
import { delta } from './drivers/delta.ts';
import { describeConformance } from './suite.ts';

describeWithDeltalake('with deltalake', () => describeConformance(delta));
