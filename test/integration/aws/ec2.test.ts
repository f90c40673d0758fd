import { conformance } from '../../support/conformance/suite.ts';
import access from './tables/ec2-access.ts';
import compute from './tables/ec2-compute.ts';
import network from './tables/ec2-network.ts';

conformance([...network, ...access, ...compute]);
