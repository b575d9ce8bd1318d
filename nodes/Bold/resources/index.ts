import type { Resource } from '../form/operation';
import { access } from './access';
import { accessToken } from './accessToken';
import { account } from './account';
import { authorization } from './authorization';
import { booking } from './booking';
import { device } from './device';
import { deviceGroup } from './deviceGroup';
import { event } from './event';
import { oauth } from './oauth';
import { organization } from './organization';
import { share } from './share';
import { user } from './user';
import { userGroup } from './userGroup';

/** The first is the one that the editor starts with. */
export const resources: Resource[] = [
	user,
	access,
	accessToken,
	account,
	authorization,
	booking,
	device,
	deviceGroup,
	event,
	oauth,
	organization,
	share,
	userGroup,
];
