import '../common/order.css';
import { button } from './dom.js';
import { createOrderPage } from './order.js';

const app = document.getElementById('app');
let page;

const leave = () => {
  page?.requests.abort();
  page?.node.remove();
  page = undefined;
};

const open = () => {
  leave();
  const requests = new AbortController();
  page = { requests, node: app.appendChild(createOrderPage(requests.signal)) };
};

app.append(button('Open', open), button('Leave', leave));
open();
