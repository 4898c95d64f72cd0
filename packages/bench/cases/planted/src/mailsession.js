export class Session {
  greeted = false;
  sender = false;
  recipients = 0;

  handle(verb) {
    switch (verb) {
      case 'EHLO':
        this.greeted = true;
        return 250;
      case 'MAIL':
        if (!this.greeted) return 503;
        this.sender = true;
        return 250;
      case 'RCPT':
        if (!this.sender) return 503;
        this.recipients++;
        return 250;
      case 'RSET':
        this.sender = false;
        return 250;
      case 'DATA':
        return this.recipients > 0 ? 354 : 503;
      default:
        return 500;
    }
  }
}
