import { parseEnd } from '../../input/moment';
import { oneOf } from '../../input/simple';
import { LISTS } from '../../pickers/lists';
import type { BoldClient } from '../../transport/client';
import type { Endpoint } from '../../transport/endpoint';
import { readAll } from '../../transport/paging';
import { idOf } from '../../transport/reply';
import { organizationId } from '../shared/commonFields';
import { additionalFields, onlyIf, required } from '../shared/field';
import { deviceGroupId, deviceId, userGroupId, userId } from '../shared/locators';
import { steps } from '../shared/operation';
import { END, rights, schedule, start, zoneOption } from './fields';
import { fingerprint, type Terms, termsOf, windowFields } from './terms';
import { atTheLock, checkOrder } from './window';

const CREATE: Endpoint = {
	method: 'POST',
	path: '/v2/shares',
	grade: 'reference',
	repeat: 'doubles',
};

const source = required(
	{
		displayName: 'Give Access To',
		name: 'source',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'One Door', value: 'device' },
			{ name: 'A Group of Doors', value: 'deviceGroup' },
		],
		default: 'device',
	},
	oneOf(['device', 'deviceGroup']),
);

const receiver = required(
	{
		displayName: 'For',
		name: 'receiver',
		type: 'options',
		noDataExpression: true,
		options: [
			{ name: 'One User', value: 'user' },
			{ name: 'A Group of Users', value: 'userGroup' },
		],
		default: 'user',
	},
	oneOf(['user', 'userGroup']),
);

const duration = required(
	{
		displayName: 'Duration',
		name: 'duration',
		type: 'options',
		options: [
			{ name: 'Temporary', value: 'temporary', description: 'Until the end that you set' },
			{ name: 'Permanent', value: 'permanent', description: 'Until someone deletes the share' },
		],
		default: 'temporary',
	},
	oneOf(['temporary', 'permanent']),
);

const end = required(
	{ ...END, required: true },
	parseEnd,
	"Give an end. For access that never ends, set 'Duration' to 'Permanent'.",
);

export const create = steps({
	name: 'Create',
	value: 'create',
	action: 'Create a share',
	description: 'Give a user or group access to a door',
	endpoints: [CREATE],
	fields: {
		source,
		deviceId: onlyIf(source, 'device', deviceId),
		deviceGroupId: onlyIf(source, 'deviceGroup', deviceGroupId),
		receiver,
		userId: onlyIf(receiver, 'user', userId),
		userGroupId: onlyIf(receiver, 'userGroup', userGroupId),
		duration,
		start: onlyIf(duration, 'temporary', {
			...start,
			property: { ...start.property, hint: 'By the clock at the door. Leave empty to start now.' },
		}),
		end: onlyIf(duration, 'temporary', end),
		schedule,
		...additionalFields({ ...rights, organizationId }),
		...zoneOption,
	},
	check: checkOrder,
	async perform(bold, input) {
		const { deviceId, deviceGroupId, userId, userGroupId, organizationId } = input;
		const { administrate = false, remoteActivate = false, assignKeyfob = false } = input;
		const window = await atTheLock(bold, { deviceId, deviceGroupId }, input);
		checkOrder(window);
		const terms: Terms = {
			source: { deviceId, deviceGroupId },
			receiver: { userId, userGroupId },
			...windowFields(window.start, window.end),
			schedule: input.schedule?.length ? input.schedule : undefined,
			permissions: { administrate, remoteActivate, assignKeyfob },
			personalSettings: { notifications: input.notifications ?? false },
		};

		const shares = await existingShares(bold);
		const key = fingerprint(terms);
		const existing = shares.get(key);
		const shareId =
			existing ??
			bold
				.send({ endpoint: CREATE, body: { organizationId, ...terms } })
				.then((reply) => reply.id('shareId'));
		// Noted before Bold has answered, so that the same row further down waits for this one.
		shares.set(key, shareId);
		return {
			shareId: await shareId,
			created: !existing,
			start: window.start ?? null,
			end: window.end ?? null,
		};
	},
});

type SharesByFingerprint = Map<string, number | Promise<number>>;

/** Empty when the list cannot be read: a doubled share is better than a guest locked out. */
async function existingShares(bold: BoldClient): Promise<SharesByFingerprint> {
	return await bold.once('shares', async () => {
		const shares = await readAll(bold, { endpoint: LISTS.shares }).catch(() => []);
		return new Map(
			shares
				.filter(({ id }) => idOf(id))
				.map((share) => [fingerprint(termsOf(share)), Number(share.id)]),
		);
	});
}
