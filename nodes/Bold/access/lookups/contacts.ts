import type { Person } from '../../api/users';
import { parseEmail } from '../../input/email';
import { parsePhone } from '../../input/phone';
import { ifReadable } from '../../input/value';

/** A user's address and number in the spelling that the node's own fields give. */
export function contactsOf({ email, phone }: Person): Pick<Person, 'email' | 'phone'> {
	return {
		email: ifReadable(parseEmail, email) ?? email,
		phone: ifReadable(parsePhone, phone) ?? phone,
	};
}
