import { parseEnd } from '../../input/moment';
import { parseFlag } from '../../input/simple';
import type { Endpoint } from '../../transport/endpoint';
import { badInput } from '../../transport/failure';
import { objectOf } from '../../transport/reply';
import { autoRemoveAfter } from '../shared/commonFields';
import { type InputOf, optional, requiredIfAdded, updateFields } from '../shared/field';
import { shareId } from '../shared/locators';
import { given, merged, pick, requireChange } from '../shared/merge';
import { confirmed, steps } from '../shared/operation';
import { END, rights, schedule, start, zoneOption } from './fields';
import { GET_SHARE } from './get';
import { endOf, PERMISSIONS, startOf, type Terms, termsOf, windowFields } from './terms';
import { atTheLock, checkOrder } from './window';

const UPDATE: Endpoint = { ...GET_SHARE, method: 'PUT' };

const changes = updateFields({
	start,
	end: requiredIfAdded(END, parseEnd),
	schedule,
	clearSchedule: optional(
		{
			displayName: 'Remove Weekly Schedule',
			name: 'clearSchedule',
			type: 'boolean',
			default: false,
			description: 'Whether to let the door open at any hour from now on',
		},
		parseFlag,
	),
	...rights,
	autoRemoveAfter,
});

export const update = steps({
	name: 'Update',
	value: 'update',
	action: 'Update a share',
	description: 'Change the dates, hours or permissions of a share, and keep the rest',
	endpoints: [UPDATE],
	fields: { shareId, ...changes, ...zoneOption },
	check(input) {
		const { start, end, autoRemoveAfter } = input;
		const schedule = newSchedule(input);
		requireChange({ start, end, schedule, autoRemoveAfter, ...pick(input, Object.keys(rights)) });
		checkOrder(input);
	},
	subjects: ({ shareId }) => [`share ${shareId}`],
	async perform(bold, input) {
		const path = { shareId: input.shareId };
		const reply = await bold.send({ endpoint: GET_SHARE, path });
		const share = reply.record();
		const current = termsOf(share);
		const isOneParty = (side: object): boolean => Object.values(side).filter(Boolean).length === 1;
		if (![current.source, current.receiver].every(isOneParty)) {
			reply.lacks("the share's door and receiver");
		}

		const window = await atTheLock(bold, current.source, input);
		const terms: Terms = {
			...current,
			...windowFields(window.start, window.end),
			...given({ schedule: newSchedule(input) }),
			permissions: { ...objectOf(current.permissions), ...pick(input, PERMISSIONS) },
			personalSettings: {
				...objectOf(current.personalSettings),
				...pick(input, ['notifications']),
			},
		};
		const [start, end] = [startOf(terms), endOf(terms)];
		checkOrder({ start, end });

		const body = { ...terms, ...merged(share, { autoRemoveAfter: input.autoRemoveAfter }) };
		const output = { ...path, updated: true, start: start ?? null, end: end ?? null };
		return confirmed(await bold.send({ endpoint: UPDATE, path, body }), output);
	},
});

/** A schedule without rows changes nothing: opening the door at all hours takes its own switch. */
function newSchedule({ schedule, clearSchedule }: InputOf<typeof changes>): Terms['schedule'] {
	if (!schedule?.length) return clearSchedule ? [] : undefined;
	if (!clearSchedule) return schedule;
	throw badInput(
		"'Weekly Schedule' and 'Remove Weekly Schedule' are both set",
		'Keep one of them.',
	);
}
