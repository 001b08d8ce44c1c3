const EMAIL_ADDRESS = /(?<![\w.+-])[\w.+-]+@[\w-]+(\.[\w-]+)*\.[A-Za-z]{2,}/g;

/** Notes on access often say whom to write to, which is not for publishing. */
export const withoutEmailAddresses = (text: string): string =>
  text.includes('@') ? text.replace(EMAIL_ADDRESS, '[e-mail address]') : text;
