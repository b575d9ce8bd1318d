import { parseStayStatus } from '../status/stayWords';
import { ifReadable, InvalidValue } from '../value';
import { type Component, onlyOne, textOf } from './components';
import { type CalendarEntry, ROOM_DECLINED } from './entry';

/** Whether an event of a file goes ahead. A changed occurrence takes what it lacks from its `series`. */
export function standingOf(
	event: Component,
	series = event,
): Pick<CalendarEntry, 'status' | 'whyNoStay'> {
	const sourceOf = (name: string): Component => (event.properties.has(name) ? event : series);
	const wordOf = (name: string): string | undefined => textOf(onlyOne(sourceOf(name), name));

	const word = wordOf('STATUS');
	const status = word ? ifReadable(parseStayStatus, word) : 'confirmed';
	if (!status)
		throw new InvalidValue(`has a STATUS that the node does not know: "${word?.slice(0, 40)}"`);
	// Exchange writes CONFIRMED for a meeting that the room has yet to accept.
	const shownAs = wordOf('X-MICROSOFT-CDO-BUSYSTATUS')?.toUpperCase();
	const isPending = shownAs === 'TENTATIVE';
	const isAway = shownAs === 'OOF' || shownAs === 'WORKINGELSEWHERE';
	const rooms = sourceOf('ATTENDEE').properties.get('ATTENDEE') ?? [];
	const isDeclined = rooms.some(
		({ parameters }) => parameters.PARTSTAT?.toUpperCase() === 'DECLINED',
	);
	return {
		status: status === 'confirmed' && isPending ? 'tentative' : status,
		whyNoStay: isDeclined
			? ROOM_DECLINED
			: isAway
				? `It is an entry of the kind ${shownAs}.`
				: undefined,
	};
}
