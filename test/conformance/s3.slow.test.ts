import { withS3 } from '../support/s3.ts';
import { s3 } from './drivers/s3.ts';
import { describeConformance } from './suite.ts';

withS3(() => describeConformance(s3));
