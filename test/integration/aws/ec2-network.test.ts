import { conformance } from '../../support/conformance/suite.ts';
import tables from './tables/ec2-network.ts';

conformance(tables);
