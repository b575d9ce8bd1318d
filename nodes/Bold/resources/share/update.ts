import { fieldsOf, hasShare } from '../../access/facts';
import {
	assertNotOver,
	atTheLock,
	checkNotLongOver,
	checkOrder,
} from '../../access/lookups/window';
import { assertReceiverNotBlocked } from '../../access/shares/shareOnce';
import { aboutRecord } from '../../access/subjects';
import { given, pick } from '../../api/merge';
import { assertWhole, getShare, SHARES, updateShare } from '../../api/shares';
import { fingerprint, PERMISSIONS, type Terms, windowFields } from '../../api/terms';
import { requireChange } from '../../form/changes';
import { autoRemoveAfter } from '../../form/commonFields';
import { doorDate, endAfter, writtenAs, zoneOption } from '../../form/dates';
import {
	type InputOf,
	optional,
	refusingEmptyExpression,
	requiredIfAdded,
	updateFields,
} from '../../form/field';
import { shareId } from '../../form/locators';
import { operation } from '../../form/operation';
import { MIDNIGHT_OR_DAY, parseEnd, parseStart } from '../../input/moment';
import { parseFlag } from '../../input/simple';
import { START_OF_DAY } from '../../input/timeOfDay';
import { badInput } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { END, hours, rights, schedule, START } from './fields';

const newStart = doorDate(refusingEmptyExpression, START, parseStart, hours.checkInTime);
const newEnd = doorDate(requiredIfAdded, END, parseEnd, hours.checkOutTime);

const { start: startToUpdate } = updateFields({ start: newStart });

const changes = updateFields({
	start: newStart,
	end: endAfter(startToUpdate, newEnd, hours.checkOutTime),

	endIs: writtenAs(newEnd),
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

export const update = operation({
	name: 'Update',
	value: 'update',
	action: 'Update share',
	description: 'Change the dates, hours or permissions of a share, and keep the rest',
	endpoints: [SHARES.update],
	fields: { shareId, ...changes, ...zoneOption, ...hours },
	check(input) {
		const { start, end, autoRemoveAfter } = input;
		const schedule = newSchedule(input);
		requireChange({ start, end, schedule, autoRemoveAfter, ...pick(input, Object.keys(rights)) });
		checkOrder(input);
		checkNotLongOver(input);
	},
	claim: ({ shareId }) => aboutRecord('share', shareId),
	async perform(bold, input) {
		const { shareId, autoRemoveAfter } = input;
		const share = await getShare(bold, shareId);
		const current = share.terms;
		assertWhole(current);

		const { meant, window } = await atTheLock(bold, current.source, input);
		const { start = share.start, end = share.end } = window;
		const keepsTimedStart = input.start === undefined && start && !start.endsWith(START_OF_DAY);
		if (keepsTimedStart && input.endIs === 'picked' && !input.checkOutTime)
			throw badInput(`'End' ${MIDNIGHT_OR_DAY.message}`, MIDNIGHT_OR_DAY.advice);
		checkOrder({ start, end, checkOutTime: input.checkOutTime });
		await assertNotOver(bold, current.source, meant);
		const terms = {
			...current,
			...windowFields(window.start, window.end),
			...given({ schedule: newSchedule(input) }),
			permissions: { ...current.permissions, ...pick(input, PERMISSIONS) },
			personalSettings: { ...current.personalSettings, ...pick(input, ['notifications']) },
		};
		bold.facts.decide([
			...(fingerprint(terms) === fingerprint(current) ? [] : [hasShare(current, false)]),
			...fieldsOf(`share ${shareId}`, {
				...window,
				schedule: newSchedule(input),
				autoRemoveAfter,
				...pick(input, Object.keys(rights)),
			}),
			hasShare(terms, true),
		]);
		await assertReceiverNotBlocked(bold, current.receiver, share.organizationId);
		await updateShare(bold, share, { ...terms, autoRemoveAfter });
		return withNulls({ shareId, updated: true, start, end, note: null });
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
