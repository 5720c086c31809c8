import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

import '../common/order.css';
import { OrderPage } from './OrderPage.jsx';

const client = new QueryClient({ defaultOptions: { queries: { refetchOnWindowFocus: false } } });

/** @returns {import('react').ReactNode} The order page, and the buttons that mount it. */
function App() {
  const [isOpen, setOpen] = useState(true);
  return (
    <QueryClientProvider client={client}>
      <button onClick={() => setOpen(true)}>Open</button>
      <button onClick={() => setOpen(false)}>Leave</button>
      {isOpen && <OrderPage />}
    </QueryClientProvider>
  );
}

createRoot(document.getElementById('app')).render(<App />);
