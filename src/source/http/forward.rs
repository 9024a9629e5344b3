//! Plain HTTP through a proxy, with the whole address in the request line (RFC 9112, 3.2.2).
//!
//! ureq would ask for a tunnel, which most proxies allow only to port 443. So the request is
//! addressed to the proxy, and its first line is completed on the way out.

use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

#[derive(Debug)]
pub struct ForwardConnector {
    /// The scheme, host and port that go before the path.
    pub origin: String,
}

#[derive(Debug)]
pub struct ForwardTransport<T> {
    inner: T,
    /// This is taken by the first write.
    origin: Option<String>,
}

impl<In: Transport> Connector<In> for ForwardConnector {
    type Out = ForwardTransport<In>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        chained: Option<In>,
    ) -> Result<Option<Self::Out>, ureq::Error> {
        Ok(chained.map(|inner| ForwardTransport { inner, origin: Some(self.origin.clone()) }))
    }
}

impl<T: Transport> Transport for ForwardTransport<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(
        &mut self,
        mut amount: usize,
        timeout: NextTimeout,
    ) -> Result<(), ureq::Error> {
        let output = self.inner.buffers().output();
        if let Some(path) = output[..amount].iter().position(|&byte| byte == b'/')
            && let Some(origin) = self.origin.take()
        {
            let head = [&output[..path], origin.as_bytes(), &output[path..amount]].concat();
            amount = head.len();
            let too_long = || std::io::Error::other("the address is too long");
            output.get_mut(..amount).ok_or_else(too_long)?.copy_from_slice(&head);
        }
        self.inner.transmit_output(amount, timeout)
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, ureq::Error> {
        self.inner.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.inner.is_open()
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
