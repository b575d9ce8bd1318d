import { organizationOfLocks } from '../api/locks';
import { BoldClient } from '../transport/client';
import { idOf } from '../transport/json';

type Finder<Found> = (bold: BoldClient, organizationId?: number) => Promise<Found>;

/** A record that the builder gave in words. Its ID is looked up before the operation begins. */
export class Lookup<Found = number> {
	constructor(
		readonly find: Finder<Found>,
		/** The name, email or phone that the builder gave. */
		readonly words: string,
		/** The email or phone, for a user. */
		readonly contact?: string,
	) {}
}

export type WithIds<Input> = { [Name in keyof Input]: Exclude<Input[Name], Lookup<unknown>> };

/**
 * Looks up the records that were given in words. It follows the order of the form, so that a person
 * is looked for in the organization of the door.
 */
export async function withIds<Input extends object>(
	bold: BoldClient,
	input: Input,
): Promise<WithIds<Input>> {
	const values: Record<string, unknown> = { ...(input as object) };
	for (const [name, value] of Object.entries(input)) {
		if (!(value instanceof Lookup)) continue;
		const doors = { deviceId: idOf(values.deviceId), deviceGroupId: idOf(values.deviceGroupId) };
		const isAtDoor =
			bold.host.authentication === 'oAuth2' &&
			!name.startsWith('device') &&
			(doors.deviceId ?? doors.deviceGroupId);
		const chosen = idOf(values.organizationId ?? values.chosenOrganization);
		values[name] = await value.find(
			bold,
			chosen ?? (isAtDoor ? await organizationOfLocks(bold, doors) : undefined),
		);
	}
	return values as WithIds<Input>;
}
