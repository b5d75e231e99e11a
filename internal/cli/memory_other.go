//go:build !linux

package cli

func fitAddressLimit() {}
