//! libpq's `sslmode`, and its files of certificates.

use std::path::Path;
use std::sync::Arc;

use postgres::config::SslMode;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::address::{Address, wrong};
use super::faults::DBADDRESS;
use crate::fault::{Fault, Result};
use crate::system::files;

#[derive(Debug)]
struct Verifier {
    /// With none, any certificate will do, and TLS only hides what is sent.
    roots: Option<Roots>,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
}

#[derive(Debug)]
struct Roots {
    store: RootCertStore,
    /// A server's own certificate is often its root as well.
    certificates: Vec<CertificateDer<'static>>,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let Some(roots) = &self.roots else { return Ok(ServerCertVerified::assertion()) };
        let parsed = ParsedCertificate::try_from(certificate)?;
        match verify_server_cert_signed_by_trust_anchor(&parsed, &roots.store, intermediates, now, self.algorithms.all)
        {
            // What is refused for being an authority's has passed the check of its dates.
            Err(rustls::Error::InvalidCertificate(rustls::CertificateError::Other(_)))
                if roots.certificates.contains(certificate) => {}
            outcome => outcome?,
        }
        if self.checks_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

fn unusable(path: &str, reason: impl std::fmt::Display) -> Fault {
    DBADDRESS.because(format!("cannot use {path} for TLS: {reason}"))
}

fn read(path: &str) -> Result<Vec<u8>> {
    files::read(Path::new(path), 16 << 20).map_err(|error| unusable(path, error))
}

fn certificates(path: &str) -> Result<Vec<CertificateDer<'static>>> {
    let all = CertificateDer::pem_slice_iter(&read(path)?).collect::<Result<Vec<_>, _>>();
    all.ok().filter(|all| !all.is_empty()).ok_or_else(|| unusable(path, "it has no certificates in PEM"))
}

fn roots(source: &str) -> Result<Roots> {
    let certificates =
        if source == "system" { rustls_native_certs::load_native_certs().certs } else { certificates(source)? };
    let mut store = RootCertStore::empty();
    store.add_parsable_certificates(certificates.iter().cloned());
    Ok(Roots { store, certificates })
}

/// The modes to try in turn, and what makes the connection secure.
pub fn settings(address: &Address) -> Result<(&'static [SslMode], MakeRustlsConnect)> {
    let source = address.get("sslrootcert");
    let mode = address.get("sslmode").unwrap_or(if source == Some("system") { "verify-full" } else { "prefer" });
    let modes: &[SslMode] = match mode {
        _ if source == Some("system") && mode != "verify-full" => {
            return Err(wrong("has sslrootcert=system without verify-full"));
        }
        "disable" => &[SslMode::Disable],
        "allow" => &[SslMode::Disable, SslMode::Require],
        "prefer" => &[SslMode::Prefer, SslMode::Disable],
        "verify-ca" | "verify-full" if source.is_none() => {
            return Err(DBADDRESS
                .because(format!("sslmode={mode} needs the certificate of an authority"))
                .with_hint("name its file with sslrootcert=, or trust the system's with sslrootcert=system"));
        }
        "require" | "verify-ca" | "verify-full" => &[SslMode::Require],
        _ => return Err(wrong("has an sslmode other than disable, allow, prefer, require, verify-ca and verify-full")),
    };
    #[allow(deprecated, reason = "the other provider needs CMake and more to be built")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = Verifier {
        roots: source.filter(|_| mode != "disable").map(roots).transpose()?,
        checks_name: mode == "verify-full",
        algorithms: provider.signature_verification_algorithms,
    };
    let builder = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions().map_err(wrong)?;
    let builder = builder.dangerous().with_custom_certificate_verifier(Arc::new(verifier));
    let mut config = match (address.get("sslcert").filter(|_| mode != "disable"), address.get("sslkey")) {
        (None, _) => builder.with_no_client_auth(),
        (Some(_), None) => return Err(wrong("has sslcert without sslkey")),
        (Some(chain), Some(path)) => {
            let key = PrivateKeyDer::from_pem_slice(&read(path)?)
                .map_err(|_| unusable(path, "it has no plain key in PEM"))?;
            builder.with_client_auth_cert(certificates(chain)?, key).map_err(|error| unusable(path, error))?
        }
    };
    config.alpn_protocols = vec![b"postgresql".into()];
    Ok((modes, MakeRustlsConnect::new(config)))
}
