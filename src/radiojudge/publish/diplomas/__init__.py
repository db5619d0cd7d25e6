"""Diplomas and certificates, as JPG and PDF."""
